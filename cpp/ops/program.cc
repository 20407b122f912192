#include "cpp/ops/program.h"

#include <algorithm>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {
namespace {

// Each keeps some buffers. The instructions after these share one set, and start anew on each
// chunk.
constexpr size_t kMostBound = 24;

// Where each register starts, and then where the last ends.
std::vector<size_t> offsetsOf(const Program& program) {
  std::vector<size_t> offsets{0};
  for (const size_t itemsize : program.registers) {
    offsets.push_back(offsets.back() + (kChunk * itemsize));
  }
  return offsets;
}

void moveTo(size_t start, const std::vector<View*>& windows) {
  for (View* window : windows) window->first = start;
}

}  // namespace

ProgramRunner::ProgramRunner(const Kernels& kernels, const Program& program)
    : kernels_(kernels),
      program_(program),
      offsets_(offsetsOf(program)),
      registers_(offsets_.back()) {
  const size_t kept = std::min(program.instructions.size(), kMostBound);
  for (size_t i = 0; i < kept; ++i) bind(program.instructions[i], bound_.emplace_back());
  if (kept < program.instructions.size()) bound_.emplace_back();
  bindView(program.data, result_.data, resultWindows_);
  bindView(program.mask, result_.mask, resultWindows_);
}

void ProgramRunner::run(size_t start, size_t count) {
  for (size_t i = 0; i < program_.instructions.size(); ++i) {
    Bound& bound = bound_[std::min(i, kMostBound)];
    if (i >= kMostBound) bind(program_.instructions[i], bound);
    moveTo(start, bound.windows);
    bound.step->run(start, count);
  }
  moveTo(start, resultWindows_);
}

void ProgramRunner::bindView(size_t slot, View& view, std::vector<View*>& windows) {
  view.present = false;
  if (slot == Slot::kNone) return;
  const auto& [format, inRegister, shift] = program_.slots.at(slot);
  view = format;
  require(view.size == program_.size && view.itemsize <= kLargestNumber,
          "a slot does not suit its program");
  if (inRegister == Slot::kNone) return;
  const size_t stride = program_.registers.at(inRegister);
  require(view.itemsize > 0 && shift + view.itemsize <= stride,
          "a slot reaches outside its register");
  view.data = registers_.data() + offsets_[inRegister] + shift;
  view.isShared = false;
  view.ndim = 1;
  view.axes[0] = {view.size, static_cast<ptrdiff_t>(stride)};
  windows.push_back(&view);
}

void ProgramRunner::bind(const Instruction& instruction, Bound& bound) {
  auto& [request, windows, step] = bound;
  step.reset();
  windows.clear();
  if (instruction.isMap) {
    auto& map = std::holds_alternative<MapRequest>(request) ? std::get<MapRequest>(request)
                                                            : request.emplace<MapRequest>();
    static_cast<MapSettings&>(map) = instruction.map;
    for (size_t k = 0; k < map.inputs.size(); ++k) {
      bindView(instruction.inputs[k], map.inputs[k], windows);
    }
    for (size_t k = 0; k < map.masks.size(); ++k) {
      bindView(instruction.masks[k], map.masks[k], windows);
    }
    bindView(instruction.where, map.where, windows);
    bindView(instruction.out, map.out.data, windows);
    bindView(instruction.outMask, map.out.mask, windows);
    requireValid(kernels_, map);
    step = stepOf(kernels_, map);
  } else {
    auto& transfer = request.emplace<Transfer>();
    bindView(instruction.inputs[0], transfer.from, windows);
    bindView(instruction.where, transfer.where, windows);
    bindView(instruction.out, transfer.to, windows);
    requireValid(transfer);
    step = stepOf(kernels_, transfer, instruction.overflow);
  }
  // A writer would take a large view for one that is better kept out of the caches.
  for (View* window : windows) window->size = kChunk;
}

void evaluate(const Context& context, const Program& program) {
  const size_t threads = usefulThreads(program.size * program.instructions.size(), context.threads);
  parallelRanges(program.size, kChunk, threads, [&](size_t begin, size_t end) {
    ProgramRunner runner(context.kernels, program);
    for (size_t start = begin; start < end; start += kChunk) {
      stopIfCancelled();
      runner.run(start, std::min(kChunk, end - start));
    }
  });
}

void evaluate(const Context& context, const Program& program, ReduceRequest& request) {
  // Each thread reads from a runner of its own, so here the input need only have its format.
  request.input.data = program.slots.at(program.data).view;
  if (program.mask != Slot::kNone) request.input.mask = program.slots.at(program.mask).view;
  request.program = &program;
  reduce(context, request);
}

}  // namespace ndmask
