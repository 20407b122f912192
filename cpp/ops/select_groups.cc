// Order statistics of each group. A thread packs the valid members of one at a time.
#include "cpp/ops/select_groups.h"

#include <algorithm>
#include <cstring>
#include <optional>

#include "cpp/ops/require.h"
#include "cpp/order/answers.h"
#include "cpp/order/rank_finder.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/movers.h"

namespace ndmask {
namespace {

// Members lie far apart, so each is asked for this many steps before its turn.
constexpr size_t kMembersAhead = 32;

class GroupSelector {
 public:
  GroupSelector(const Kernels& kernels, const SelectGroupsRequest& request, const Keys& keys)
      : kernels_(kernels),
        request_(request),
        input_(request.selection.input),
        keys_(keys),
        order_(kernels, request.order, kTypeOf<int64_t>, kTypeOf<int64_t>),
        bounds_(kernels, request.bounds, kTypeOf<int64_t>, kTypeOf<int64_t>),
        values_(kernels, keys.view, keys.readAs, keys.readAs),
        answers_(kernels, request.selection, keys),
        found_(request.selection.ranks.size / request.selection.lines) {}

  // Cells count through the lines of one group after another, which share cache lines.
  void select(size_t begin, size_t end) {
    const size_t batch = divideUp(kChunk, found_.size());
    for (size_t first = begin; first < end; first += batch) {
      const size_t cells = std::min(batch, end - first);
      answers_.load(first, cells);
      for (size_t i = 0; i < cells; ++i) {
        const size_t valid = pack((first + i) / input_.data.size, (first + i) % input_.data.size);
        const Ranks ranks{answers_.ranksOf(i, valid), found_.data()};
        if (valid > 0 &&
            findRanksOrNaN(kernels_, keys_, {words_, valid}, words_ + room_, 0, ranks)) {
          std::ranges::fill(found_, keys_.format.last);
        }
        answers_.answer(i, valid, found_.data());
      }
      answers_.write();
    }
  }

 private:
  // Puts the valid values in words_, and gives their number.
  size_t pack(size_t group, size_t line) {
    const auto* bounds = reinterpret_cast<const volatile uint64_t*>(bounds_.read(group, 2));
    const size_t begin = bounds[0];
    const size_t end = bounds[1];
    require(begin <= end && end <= request_.order.size, "a group is out of bounds");
    if (end - begin > room_) {
      room_ = end - begin;
      words_ = memory_.emplace(2 * room_ * sizeof(uint64_t)).data<uint64_t>();
    }
    size_t valid = 0;
    for (size_t start = begin; start < end; start += kChunk) {
      stopIfCancelled();
      const size_t count = gather(line, start, std::min(kChunk, end - start));
      std::memcpy(words_ + valid, values_.converted(items_.data(), count),
                  count * sizeof(uint64_t));
      valid += count;
    }
    stopIfCancelled();
    return valid;
  }

  // Packs the valid ones of some members into items_, and gives their number.
  size_t gather(size_t line, size_t start, size_t count) {
    auto* rows = rows_.data<int64_t>();
    std::memcpy(rows, order_.read(start, count), count * sizeof(int64_t));
    std::fill_n(rows + count, kMembersAhead, 0);
    const auto isInside = [&](int64_t row) {
      return static_cast<size_t>(row) < request_.dataAxis.extent;
    };
    require(std::all_of(rows, rows + count, isInside), "a member is out of bounds");

    std::byte unmasked{};
    std::byte* data = nullptr;
    std::byte* mask = &unmasked;
    input_.data.locate(line, 1, &data);
    if (input_.mask.present) input_.mask.locate(line, 1, &mask);
    const ptrdiff_t dataStep = request_.dataAxis.stride;
    const ptrdiff_t maskStep = input_.mask.present ? request_.maskAxis.stride : 0;
    // No turn comes early enough to ask for the first few.
    for (size_t i = 0; i < std::min(count, kMembersAhead); ++i) prefetch(data, rows[i] * dataStep);
    std::byte* items = items_.data();
    auto* flags = flags_.data<uint8_t>();
    withMover(input_.data.itemsize, input_.data.swapUnit, [=](auto move) {
      for (size_t i = 0; i < count; ++i) {
        prefetch(data, rows[i + kMembersAhead] * dataStep);
        prefetch(mask, rows[i + kMembersAhead] * maskStep);
        move(items + (i * move.size()), data + (rows[i] * dataStep));
        flags[i] = static_cast<uint8_t>(mask[rows[i] * maskStep]);
      }
    });
    return kernels_.compact(items, flags, items, count, input_.data.itemsize);
  }

  const Kernels& kernels_;
  const SelectGroupsRequest& request_;
  const MaskedView& input_;
  const Keys& keys_;
  Reader order_;
  Reader bounds_;
  Reader values_;
  ValuesAtRanks answers_;
  std::vector<uint64_t> found_;
  Scratch rows_{(kChunk + kMembersAhead) * sizeof(int64_t)};
  Scratch items_{kChunk * sizeof(uint64_t)};
  Scratch flags_{kChunk};
  // The words of the largest group so far, and as many to spare.
  std::optional<Scratch> memory_;
  uint64_t* words_ = nullptr;
  size_t room_ = 0;
};

}  // namespace

void selectGroups(const Context& context, const SelectGroupsRequest& request) {
  const SelectRequest& selection = request.selection;
  const size_t lines = selection.input.data.size;
  const size_t results = selection.ranks.size;
  requireNumbers(selection.input, lines);
  requireNumbers(selection.ranks, results);
  requireNumbers(selection.out, results);
  requireNumbers(request.order, request.order.size);
  requireNumbers(request.bounds, request.bounds.size);
  if (results == 0) return;
  require(request.bounds.size > 1 && selection.lines > 0 && results % selection.lines == 0 &&
              selection.lines == checkedProduct(request.bounds.size - 1, lines),
          "the ranks do not match the groups");
  require(!selection.input.mask.present || request.maskAxis.extent == request.dataAxis.extent,
          "the operands differ in size");
  const Keys keys(selection.input.data, Collation::kBytewise, true);
  require(keys.words == 1, "groups select among real numbers of up to 64 bits");

  const size_t threads = usefulThreads(checkedProduct(lines, request.order.size), context.threads);
  parallelRanges(selection.lines, 1, threads, [&](size_t begin, size_t end) {
    GroupSelector(context.kernels, request, keys).select(begin, end);
  });
}

}  // namespace ndmask
