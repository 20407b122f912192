// Maps and copies that take turns on each chunk, so that what they pass on stays in the cache.
// lib/backend/fallback/evaluate.ts gives the meaning of each field.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "cpp/ops/chunk_step.h"
#include "cpp/runtime/scratch.h"

namespace ndmask {

struct Slot {
  static constexpr size_t kNone = ~size_t{0};

  View view;  // Of a register, only its format.
  size_t inRegister = kNone;
  size_t shift = 0;
};

struct Instruction {
  bool isMap = false;
  MapSettings map{};
  Overflow overflow = Overflow::kDefault;
  std::array<size_t, kMaxMapInputs> inputs{};
  std::array<size_t, kMaxMapInputs + 1> masks{};
  size_t where = Slot::kNone;
  size_t out = Slot::kNone;
  size_t outMask = Slot::kNone;
};

struct Program {
  size_t size = 0;
  std::vector<size_t> registers;
  std::vector<Slot> slots;
  std::vector<Instruction> instructions;
  // What a reduction reads.
  size_t data = Slot::kNone;
  size_t mask = Slot::kNone;
};

// One thread's registers, and its means to run a program on any chunk.
class ProgramRunner {
 public:
  ProgramRunner(const Kernels& kernels, const Program& program);

  void run(size_t start, size_t count);

  // It has the elements of the latest chunk.
  [[nodiscard]] const MaskedView& result() const { return result_; }

 private:
  // An instruction with its views.
  struct Bound {
    std::variant<MapRequest, Transfer> request;
    std::vector<View*> windows;
    std::unique_ptr<ChunkStep> step;
  };

  void bindView(size_t slot, View& view, std::vector<View*>& windows);
  void bind(const Instruction& instruction, Bound& bound);

  const Kernels& kernels_;
  const Program& program_;
  std::vector<size_t> offsets_;
  Scratch registers_;
  std::deque<Bound> bound_;
  MaskedView result_;
  std::vector<View*> resultWindows_;
};

void evaluate(const Context& context, const Program& program);

// Reduces the program's result in place of the request's input.
void evaluate(const Context& context, const Program& program, ReduceRequest& request);

}  // namespace ndmask
