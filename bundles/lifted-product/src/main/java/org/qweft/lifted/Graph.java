package org.qweft.lifted;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.stores.Surgery;
import org.qweft.codes.Span;

/** The graph of a surgery. No two edges have the same ends. */
final class Graph {
  /** So many rounds over all starting vertices must find no sparse cut. */
  private static final int CLEAN_PASSES = 8;

  final List<Surgery.Edge> edges = new ArrayList<>();

  /** For each vertex, the number of its edge to each neighbour. */
  private final List<SortedMap<Integer, Integer>> neighbours;

  Graph(int vertices) {
    neighbours =
        Stream.<SortedMap<Integer, Integer>>generate(TreeMap::new).limit(vertices).toList();
  }

  int size() {
    return neighbours.size();
  }

  /** The number of the edge between the two, which is added if it is new. */
  int connect(int from, int to) {
    Integer known = neighbours.get(from).get(to);
    if (known != null) {
      return known;
    }
    neighbours.get(from).put(to, edges.size());
    neighbours.get(to).put(from, edges.size());
    edges.add(new Surgery.Edge(from, to));
    return edges.size() - 1;
  }

  Collection<Integer> edgesAt(int vertex) {
    return neighbours.get(vertex).values();
  }

  /**
   * Adds edges until a seeded search finds no set U of vertices with fewer than min(|U|, |V - U|,
   * d) edges to the rest. The checks of U take up to |U| qubits off a logical operator and put
   * those edges on it, so a code of distance d then keeps it (Swaroop et al., arXiv:2410.03628).
   */
  void expand(int distance) {
    Random random = new Random(1);
    for (int clean = 0, start = 0; clean < CLEAN_PASSES * size(); start = (start + 1) % size()) {
      Cancellation.check();
      BitSet cut = sparseCut(start, distance, random);
      clean = cut.isEmpty() ? clean + 1 : 0;
      if (!cut.isEmpty()) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, size()).boxed().toList());
        Collections.shuffle(order, random);
        order.sort(Comparator.comparingInt(vertex -> edgesAt(vertex).size()));
        order.stream()
            .filter(cut::get)
            .flatMap(
                from ->
                    order.stream()
                        .filter(to -> !cut.get(to) && !neighbours.get(from).containsKey(to))
                        .limit(1)
                        .map(to -> new Surgery.Edge(from, to)))
            .findFirst()
            .ifPresent(edge -> connect(edge.from(), edge.to()));
      }
    }
  }

  /**
   * Grows a set from that vertex, always by one that adds least to its boundary. It is empty if
   * none on the way was sparse.
   */
  private BitSet sparseCut(int start, int distance, Random random) {
    int[] gains = IntStream.range(0, size()).map(vertex -> edgesAt(vertex).size()).toArray();
    BitSet inside = new BitSet();
    int boundary = 0;
    int next = start;
    for (int count = 1; count < size(); count++) {
      inside.set(next);
      boundary += gains[next];
      if (boundary < Math.min(distance, Math.min(count, size() - count))) {
        return inside;
      }
      neighbours.get(next).keySet().forEach(neighbour -> gains[neighbour] -= 2);
      next = inside.nextClearBit(0);
      for (int vertex = next, ties = 0; vertex < size(); vertex = inside.nextClearBit(vertex + 1)) {
        ties = gains[vertex] < gains[next] ? 0 : ties;
        if (gains[vertex] <= gains[next] && random.nextInt(++ties) == 0) {
          next = vertex;
        }
      }
    }
    return new BitSet();
  }

  /** So many vertices, each the nearest new one to the one before. */
  List<Integer> walk(int length) {
    List<Integer> walk = new ArrayList<>(List.of(0));
    while (walk.size() < length) {
      walk.add(
          paths(walk.get(walk.size() - 1)).keySet().stream()
              .filter(vertex -> !walk.contains(vertex))
              .findFirst()
              .orElseThrow());
    }
    return walk;
  }

  /**
   * A basis of the cycles that is as short as can be, by Horton's method: each is an edge and two
   * shortest paths to one vertex.
   */
  List<BitSet> cycles() {
    Set<BitSet> candidates = new LinkedHashSet<>();
    for (int root = 0; root < size(); root++) {
      Map<Integer, BitSet> paths = paths(root);
      for (int edge = 0; edge < edges.size(); edge++) {
        BitSet cycle = (BitSet) requireNonNull(paths.get(edges.get(edge).from())).clone();
        cycle.xor(requireNonNull(paths.get(edges.get(edge).to())));
        cycle.flip(edge);
        candidates.add(cycle);
      }
    }
    Span span = new Span();
    List<BitSet> basis = new ArrayList<>();
    for (BitSet cycle :
        candidates.stream().sorted(Comparator.comparingInt(BitSet::cardinality)).toList()) {
      if (basis.size() <= edges.size() - size() && span.add(cycle)) {
        basis.add(cycle);
      }
    }
    return basis;
  }

  /** The edges of a shortest path from the root to each vertex, nearest first. */
  private Map<Integer, BitSet> paths(int root) {
    Map<Integer, BitSet> paths = new LinkedHashMap<>(Map.of(root, new BitSet()));
    for (Deque<Integer> open = new ArrayDeque<>(List.of(root)); !open.isEmpty(); ) {
      int vertex = open.remove();
      neighbours
          .get(vertex)
          .forEach(
              (neighbour, edge) -> {
                if (!paths.containsKey(neighbour)) {
                  BitSet path = (BitSet) requireNonNull(paths.get(vertex)).clone();
                  path.set(edge);
                  paths.put(neighbour, path);
                  open.add(neighbour);
                }
              });
    }
    return paths;
  }
}
