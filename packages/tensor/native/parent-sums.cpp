// The same walk as src/parents/plain-sums.ts, with a vector of events or nodes at a time.
#include "parent-sums.h"

#include <vector>

#include "doubles.h"
#include "subnormals.h"

namespace aftershock {
namespace {

constexpr int BRANCHES = 8, EVENT_WIDTH = 6, NODE_WIDTH = 12, WALK_COST = 20000;

struct Point {
  double time, logWeight, x, y, z, width;
};
struct Node : Point {
  double radius, narrowest, latest, timeVariance, spaceVariance, heaviestShare;
};
struct Settings {
  double c, p, taper, power, tolerance, window, draws, findsLikeliest;
};
struct Query {
  double seen, time, x, y, z, floor, offset;
};
static_assert(sizeof(Point) == 8 * EVENT_WIDTH && sizeof(Node) == 8 * NODE_WIDTH && sizeof(Query) == 8 * QUERY_WIDTH);

// Kernels are evaluated this many at a time, in short loops whose turns the processor can overlap.
constexpr int BATCH = 128;

struct Batch {
  alignas(64) double logWeights[BATCH], ages[BATCH], squares[BATCH], values[BATCH];

  void evaluate(const Settings& settings, Index count) {
    for (Index place = count; place % DOUBLES != 0; place++) logWeights[place] = ages[place] = squares[place] = 1;
    for (Index at = 0; at < count; at += DOUBLES) {
      const Doubles age = loadDoubles(ages + at);
      const Doubles decay = settings.p * logarithm(1 + age * (1 / settings.c)) + settings.taper * age;
      storeDoubles(values + at, loadDoubles(logWeights + at) - decay);
    }
    for (Index at = 0; at < count; at += DOUBLES) {
      storeDoubles(values + at, loadDoubles(values + at) - settings.power * logarithm(loadDoubles(squares + at)));
    }
    for (Index at = 0; at < count; at += DOUBLES) storeDoubles(values + at, exponential(loadDoubles(values + at)));
  }
};

INLINE double larger(double a, double b) { return a > b ? a : b; }

class Walk {
 public:
  explicit Walk(const ParentSums& call)
      : call(call),
        events(reinterpret_cast<const Point*>(call.events)),
        nodes(reinterpret_cast<const Node*>(call.nodes)),
        settings(*reinterpret_cast<const Settings*>(call.settings)) {}

  void answer(Index number) {
    query = reinterpret_cast<const Query*>(call.queries)[number];
    total = best = 0;
    likeliest = -1;
    termIds.clear();
    termValues.clear();
    begin();
    for (addEvents(); !waitingNodes.empty(); addEvents()) addNodes();
    call.sums[2 * number] = total;
    call.sums[2 * number + 1] = best;
    std::int32_t* picks = call.picks + number * (1 + static_cast<Index>(settings.draws));
    picks[0] = likeliest;
    draw(picks + 1);
  }

 private:
  const ParentSums& call;
  const Point* events;
  const Node* nodes;
  const Settings settings;
  Query query{};
  double total = 0, best = 0;
  std::int32_t likeliest = -1;
  std::vector<std::int32_t> waitingEvents, waitingNodes, current;
  // The events, and with negative ids the nodes, that make up the sum.
  std::vector<std::int32_t> termIds;
  std::vector<double> termValues;
  // Of events or nodes where they lie, and of nodes at their nearest and youngest corners.
  Batch centres, corners;

  void begin() {
    const Index seen = static_cast<Index>(query.seen), old = seen - static_cast<Index>(settings.window);
    Index start = 0;
    for (int level = BRANCHES - 1; level >= 0; level--) {
      for (const Index size = Index{BRANCHES} << (3 * level); start + size <= old; start += size) {
        waitingNodes.push_back(call.roots[start + level]);
      }
    }
    for (; start < seen; start++) waitingEvents.push_back(static_cast<std::int32_t>(start));
  }

  INLINE void gather(const Point& point, Index place) {
    const double x = point.x - query.x, y = point.y - query.y, z = point.z - query.z;
    centres.logWeights[place] = point.logWeight;
    centres.ages[place] = larger(query.time - point.time, 0);
    centres.squares[place] = x * x + y * y + z * z + point.width * point.width;
  }

  void addEvents() {
    const Index waiting = static_cast<Index>(waitingEvents.size());
    for (Index from = 0; from < waiting; from += BATCH) {
      const Index count = lesser(BATCH, waiting - from);
      const std::int32_t* ids = waitingEvents.data() + from;
      for (Index place = 0; place < count; place++) gather(events[ids[place]], place);
      centres.evaluate(settings, count);
      add(ids, centres.values, count);
      for (Index place = 0; settings.findsLikeliest && place < count; place++) {
        if (!(centres.values[place] > best)) continue;
        best = centres.values[place];
        likeliest = ids[place];
      }
    }
    waitingEvents.clear();
  }

  void addNodes() {
    current.swap(waitingNodes);
    waitingNodes.clear();
    const double allowed = settings.tolerance * (query.floor + total);
    const Index waiting = static_cast<Index>(current.size());
    for (Index from = 0; from < waiting; from += BATCH) {
      const Index count = lesser(BATCH, waiting - from);
      std::int32_t* ids = current.data() + from;
      double bends[BATCH];
      for (Index place = 0; place < count; place++) {
        const Node& node = nodes[ids[place]];
        gather(node, place);
        const double nearest = larger(__builtin_sqrt(centres.squares[place]) - node.radius, node.narrowest);
        const double youngest = larger(query.time - node.latest, 0);
        const double decay = (settings.p + 1) / (settings.c + youngest) + settings.taper;
        const double inSpace = settings.power * (2 * settings.power + 1) / (nearest * nearest);
        const double bend = 0.5 * decay * decay * node.timeVariance + inSpace * node.spaceVariance;
        bends[place] = bend < 1 ? bend : 1;
        corners.logWeights[place] = node.logWeight;
        corners.ages[place] = youngest;
        corners.squares[place] = nearest * nearest;
      }
      centres.evaluate(settings, count);
      corners.evaluate(settings, count);
      Index kept = 0;
      for (Index place = 0; place < count; place++) {
        const double bound = corners.values[place];
        const bool mayHoldLikeliest = settings.findsLikeliest && bound * nodes[ids[place]].heaviestShare > best;
        if (bound * bends[place] > allowed || mayHoldLikeliest) open(ids[place]);
        else {
          ids[kept] = ~ids[place];
          centres.values[kept++] = centres.values[place];
        }
      }
      add(ids, centres.values, kept);
    }
  }

  INLINE void add(const std::int32_t* ids, const double* values, Index count) {
    double sum = 0;
    for (Index place = 0; place < count; place++) sum += values[place];
    total += sum;
    if (settings.draws == 0) return;
    termIds.insert(termIds.end(), ids, ids + count);
    termValues.insert(termValues.end(), values, values + count);
  }

  INLINE void open(Index node) {
    const std::int32_t* children = call.children + node * BRANCHES;
    if (children[0] >= 0) waitingEvents.insert(waitingEvents.end(), children, children + BRANCHES);
    else for (int child = 0; child < BRANCHES; child++) waitingNodes.push_back(~children[child]);
  }

  void draw(std::int32_t* picks) const {
    const Index draws = static_cast<Index>(settings.draws);
    Index drawn = 0;
    const double spacing = total / settings.draws;
    double below = 0, next = query.offset * spacing;
    for (std::size_t term = 0; term < termIds.size(); below += termValues[term++]) {
      for (; next < below + termValues[term] && drawn < draws; next = (++drawn + query.offset) * spacing) {
        picks[drawn] = descend(termIds[term], (next - below) / termValues[term]);
      }
    }
    for (; drawn < draws; drawn++) picks[drawn] = drawn > 0 ? picks[drawn - 1] : -1;
  }

  double logWeightOf(std::int32_t id) const { return id < 0 ? nodes[~id].logWeight : events[id].logWeight; }

  std::int32_t descend(std::int32_t id, double place) const {
    while (id < 0) {
      const std::int32_t* children = call.children + Index{~id} * BRANCHES;
      const double whole = logWeightOf(id);
      for (int child = 0; child < BRANCHES; child++) {
        const double share = __builtin_exp(logWeightOf(children[child]) - whole);
        if (!(share > 0)) continue;
        id = children[child];
        if (place < share) {
          place /= share;
          break;
        }
        place -= share;
      }
    }
    return id;
  }
};

}  // namespace

void sumParents(const ParentSums& call) {
  const FlushSubnormals flush;
  parallelFor(Split(call.queryCount, WALK_COST), [&](Index begin, Index end, Index) {
    Walk walk(call);
    for (Index query = begin; query < end; query++) walk.answer(query);
  });
}

}  // namespace aftershock
