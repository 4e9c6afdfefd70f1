package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Colours a bipartite multigraph with as many colours as its degree, by swapping along alternating
 * paths.
 */
final class EdgeColouring {
  private EdgeColouring() {}

  /**
   * Edge i joins {@code left[i]} to {@code right[i]}. Nodes, degrees and colours are bounded by the
   * size.
   */
  static int[] of(int[] left, int[] right, int size) {
    int[] colours = new int[left.length];
    int[][] edgeAt = new int[2 * size][size];
    Arrays.stream(edgeAt).forEach(node -> Arrays.fill(node, -1));
    BiConsumer<Integer, Integer> enter =
        (edge, entry) -> {
          edgeAt[left[edge]][colours[edge]] = entry;
          edgeAt[size + right[edge]][colours[edge]] = entry;
        };
    for (int edge = 0; edge < left.length; edge++) {
      int wanted = firstFree(edgeAt[left[edge]]);
      int other = firstFree(edgeAt[size + right[edge]]);
      List<Integer> path = new ArrayList<>();
      int node = size + right[edge];
      for (int colour = wanted; edgeAt[node][colour] >= 0; colour = wanted + other - colour) {
        int next = edgeAt[node][colour];
        path.add(next);
        node = node < size ? size + right[next] : left[next];
      }
      path.forEach(member -> enter.accept(member, -1));
      path.forEach(
          member -> {
            colours[member] = wanted + other - colours[member];
            enter.accept(member, member);
          });
      colours[edge] = wanted;
      enter.accept(edge, edge);
    }
    return colours;
  }

  private static int firstFree(int[] edges) {
    int colour = 0;
    while (edges[colour] >= 0) {
      colour++;
    }
    return colour;
  }
}
