#include "binding/calls.h"

#include <functional>
#include <string>
#include <vector>

#include "binding/descriptor.h"
#include "cpp/formats/limits.h"
#include "cpp/ops/fill_gaps.h"
#include "cpp/ops/labels.h"
#include "cpp/ops/program.h"
#include "cpp/ops/reduce_groups.h"
#include "cpp/ops/select_groups.h"
#include "cpp/ops/window.h"
#include "cpp/runtime/pages.h"

namespace ndmask::binding {
namespace {

template <class Range, class Name>
Napi::Array listOf(Napi::Env env, const Range& range, Name nameOf) {
  Napi::Array list = Napi::Array::New(env);
  for (const auto& item : range) list.Set(list.Length(), std::string(std::invoke(nameOf, item)));
  return list;
}

void pick(Descriptor& in, void (*run)(const Context&, const PickRequest&)) {
  const Context context = in.context();
  PickRequest request;
  request.indices.resize(in.count(in.memoryCount()));
  request.axes.resize(request.indices.size());
  for (View& view : request.indices) in.read(view);
  in.read(request.items);
  in.read(request.origins, request.axes);
  run(context, request);
}

void copy(Descriptor& in) {
  const Context context = in.context();
  const Overflow overflow = in.option(Overflow::kSpill);
  const size_t rows = in.count();
  std::vector<Transfer> transfers(in.count(in.memoryCount()));
  for (auto& [from, to, where] : transfers) {
    in.read(from);
    in.read(to);
    in.read(where);
  }
  ndmask::copy(context, transfers, rows, overflow);
}

MapSettings mapSettings(Descriptor& in) {
  return {.op = in.count(),
          .type = in.type(),
          .underMask = in.option(UnderMask::kUntouched),
          .masksNonFinite = in.flag()};
}

void map(Descriptor& in) {
  const Context context = in.context();
  MapRequest request;
  static_cast<MapSettings&>(request) = mapSettings(in);
  for (View& input : std::span(request.inputs).first(in.count(request.inputs.size()))) {
    in.read(input);
  }
  for (View& mask : std::span(request.masks).first(in.count(request.masks.size()))) in.read(mask);
  in.read(request.where);
  in.read(request.out);
  request.watched = in.count();
  in.read(request.extremes);
  ndmask::map(context, request);
}

void reduce(Descriptor& in) {
  const Context context = in.context();
  ReduceRequest request;
  request.op = in.count();
  request.type = in.type();
  request.lines = in.lines();
  request.ddof = in.number();
  in.read(request.input);
  in.read(request.where);
  in.read(request.seeds);
  in.read(request.out);
  ndmask::reduce(context, request);
}

void reduceGroups(Descriptor& in) {
  const Context context = in.context();
  ReduceGroupsRequest request;
  request.kernel = in.option(GroupKernel::kLast);
  request.type = in.type();
  request.lines = in.lines();
  request.groups = in.count();
  request.slabs = in.count();
  request.ddof = in.number();
  in.read(request.codes);
  in.read(request.values);
  in.read(request.weights);
  for (View& mask : request.masks) in.read(mask);
  in.read(request.centers);
  in.read(request.out);
  ndmask::reduceGroups(context, request);
}

void selectGroups(Descriptor& in) {
  const Context context = in.context();
  SelectGroupsRequest request{};
  request.selection.lines = in.count();
  in.read(request.order);
  in.read(request.bounds);
  in.read(request.selection.ranks);
  in.read(request.selection.out.data);
  in.read(request.selection.input.data, {&request.dataAxis, 1});
  in.read(request.selection.input.mask, {&request.maskAxis, 1});
  ndmask::selectGroups(context, request);
}

void scan(Descriptor& in) {
  const Context context = in.context();
  ScanRequest request;
  request.op = in.count();
  request.type = in.type();
  request.lines = in.lines();
  in.read(request.input);
  in.read(request.out);
  ndmask::scan(context, request);
}

void select(Descriptor& in) {
  const Context context = in.context();
  SelectRequest request;
  request.lines = in.count();
  request.inner = in.count();
  in.read(request.input);
  in.read(request.columns);
  in.read(request.ranks);
  in.read(request.out);
  ndmask::select(context, request);
}

void compress(Descriptor& in) {
  const Context context = in.context();
  MaskedView input;
  View out;
  in.read(input);
  in.read(out);
  ndmask::compress(context, input, out);
}

void fillGaps(Descriptor& in) {
  const Context context = in.context();
  FillGapsRequest request;
  request.method = in.option(FillMethod::kLinear);
  request.limit = in.count();
  request.lines = in.lines();
  in.read(request.series);
  in.read(request.source);
  in.read(request.order);
  in.read(request.bounds);
  in.read(request.x);
  ndmask::fillGaps(context, request);
}

void nonzero(Descriptor& in) {
  const Context context = in.context();
  View flags;
  View out;
  in.read(flags);
  in.read(out);
  ndmask::nonzero(context, flags, out);
}

void gather(Descriptor& in) { pick(in, ndmask::gather); }

void scatter(Descriptor& in) { pick(in, ndmask::scatter); }

void sort(Descriptor& in) {
  const Context context = in.context();
  SortRequest request;
  request.collation = in.option(Collation::kTimes);
  request.length = in.count();
  request.maskedFirst = in.flag();
  request.partitions = in.flag();
  for (size_t left = in.count(); left > 0; --left) request.ranks.push_back(in.count());
  in.read(request.input);
  in.read(request.out);
  in.read(request.outIndices);
  ndmask::sort(context, request);
}

void search(Descriptor& in) {
  const Context context = in.context();
  SearchRequest request;
  request.collation = in.option(Collation::kTimes);
  request.afterEquals = in.flag();
  in.read(request.sorted);
  in.read(request.keys);
  in.read(request.out);
  ndmask::search(context, request);
}

void label(Descriptor& in) {
  const Context context = in.context();
  LabelRequest request;
  request.span = in.count();
  request.columns.resize(in.count(in.memoryCount()));
  for (auto& [collation, items] : request.columns) {
    collation = in.option(Collation::kTimes);
    in.read(items);
  }
  in.read(request.mask);
  in.read(request.codes);
  in.read(request.firsts);
  in.read(request.count);
  ndmask::label(context, request);
}

void bin(Descriptor& in) {
  const Context context = in.context();
  BinRequest request;
  in.read(request.input);
  in.read(request.edges);
  in.read(request.codes);
  ndmask::bin(context, request);
}

void segment(Descriptor& in) {
  const Context context = in.context();
  SegmentRequest request;
  in.read(request.codes);
  in.read(request.order);
  in.read(request.bounds);
  ndmask::segment(context, request);
}

void matmul(Descriptor& in) {
  const Context context = in.context();
  MatmulRequest request;
  request.type = in.type();
  request.matrices = in.count();
  request.rows = in.count();
  request.depth = in.count();
  request.columns = in.count();
  in.read(request.a);
  in.read(request.b);
  in.read(request.out);
  ndmask::matmul(context, request);
}

void window(Descriptor& in) {
  const Context context = in.context();
  WindowRequest request;
  request.kernel = in.option(WindowKernel::kSpans);
  request.type = in.type();
  request.lines = in.lines();
  request.hasNaT = in.flag();
  request.before = in.count();
  request.after = in.count();
  request.minCount = in.count();
  request.months = in.count();
  request.ddof = in.number();
  in.read(request.input);
  in.read(request.order);
  in.read(request.bounds);
  in.read(request.spans);
  in.read(request.parameters);
  in.read(request.out);
  ndmask::window(context, request);
}

void readSlot(Descriptor& in, const Program& program, Slot& slot) {
  slot.inRegister = in.count(program.registers.size()) - 1;
  if (slot.inRegister == Slot::kNone) {
    in.read(slot.view);
    return;
  }
  in.readFormat(slot.view);
  slot.view.present = true;
  slot.view.size = program.size;
  slot.shift = in.count(kLargestNumber);
}

Instruction readInstruction(Descriptor& in, size_t slots) {
  Instruction instruction;
  for (const auto list :
       {std::span<size_t>(instruction.inputs), std::span<size_t>(instruction.masks)}) {
    std::ranges::fill(list, Slot::kNone);
    for (size_t& slot : list.first(in.count(list.size()))) slot = in.indexOrNone(slots);
  }
  for (size_t* slot : {&instruction.where, &instruction.out, &instruction.outMask}) {
    *slot = in.indexOrNone(slots);
  }
  instruction.isMap = in.flag();
  if (instruction.isMap) {
    instruction.map = mapSettings(in);
  } else {
    instruction.overflow = in.option(Overflow::kSpill);
  }
  return instruction;
}

void evaluate(Descriptor& in) {
  constexpr size_t kMost = size_t{1} << 16;
  const Context context = in.context();
  Program program;
  program.size = in.count();
  program.registers.resize(in.count(kMost));
  for (size_t& itemsize : program.registers) itemsize = in.count(kLargestNumber);
  program.slots.resize(in.count(kMost));
  for (Slot& slot : program.slots) readSlot(in, program, slot);
  program.instructions.resize(in.count(kMost));
  for (Instruction& instruction : program.instructions) {
    instruction = readInstruction(in, program.slots.size());
  }
  if (!in.flag()) {
    ndmask::evaluate(context, program);
    return;
  }
  ReduceRequest request;
  request.op = in.count();
  request.type = in.type();
  request.lines = in.lines();
  request.ddof = in.number();
  program.data = in.indexOrNone(program.slots.size());
  program.mask = in.indexOrNone(program.slots.size());
  in.read(request.seeds);
  in.read(request.out);
  ndmask::evaluate(context, program, request);
}

constexpr auto kOperations = std::to_array<Operation>({
    {"copy", copy},
    {"map", map},
    {"reduce", reduce},
    {"reduceGroups", reduceGroups},
    {"selectGroups", selectGroups},
    {"scan", scan},
    {"select", select},
    {"compress", compress},
    {"fillGaps", fillGaps},
    {"nonzero", nonzero},
    {"gather", gather},
    {"scatter", scatter},
    {"sort", sort},
    {"search", search},
    {"label", label},
    {"bin", bin},
    {"segment", segment},
    {"matmul", matmul},
    {"window", window},
    {"evaluate", evaluate},
});

}  // namespace

std::span<const Operation> operations() { return kOperations; }

void adviseHugePages(const Napi::CallbackInfo& call) {
  const std::span<std::byte> memory = bytesOf(call[0]);
  preferHugePages(memory.data(), memory.size());
}

void adviseWriting(const Napi::CallbackInfo& call) {
  const std::span<std::byte> memory = bytesOf(call[0]);
  fetchPages(memory.data(), memory.size());
}

Napi::Value limits(const Napi::CallbackInfo& call) {
  const Limits& limits = limitsOf(Descriptor(numbersOf(call), {}).type());
  const auto element = [&](const Limits::Element& bytes) {
    return Napi::Buffer<std::byte>::Copy(call.Env(), bytes.data(), bytes.size());
  };
  Napi::Object result = Napi::Object::New(call.Env());
  result["digits"] = limits.digits;
  result["digits10"] = limits.digits10;
  result["maxDigits10"] = limits.maxDigits10;
  result["minExponent"] = limits.minExponent;
  result["maxExponent"] = limits.maxExponent;
  result["lowest"] = element(limits.lowest);
  result["max"] = element(limits.max);
  result["min"] = element(limits.min);
  result["denormMin"] = element(limits.denormMin);
  result["epsilon"] = element(limits.epsilon);
  return result;
}

Napi::Object names(Napi::Env env) {
  const Kernels& kernels = *supportedKernels().front();
  Napi::Object result = Napi::Object::New(env);
  result["types"] = listOf(env, kTypeNames, std::identity());
  result["simd"] = listOf(env, supportedKernels(), &Kernels::name);
  result["maps"] = listOf(env, kernels.maps, &MapOp::name);
  result["reductions"] = listOf(env, kernels.reductions, &ReduceOp::name);
  result["scans"] = listOf(env, kernels.scans, &ScanOp::name);
  return result;
}

}  // namespace ndmask::binding
