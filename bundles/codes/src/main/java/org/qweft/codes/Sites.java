package org.qweft.codes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a classical code's lines lie along one direction of a block. A line's rank counts the lines
 * of its own kind that lie before it.
 *
 * @param bits the site of each bit
 * @param checks the site of each check
 * @param spares for each information bit, the site of a check that may be added from it
 */
record Sites(List<Integer> bits, List<Integer> checks, List<Integer> spares) {
  /** All the bits, and then all the checks. */
  static Sites separate(BitMatrix matrix) {
    return new Sites(run(0, matrix.columns()), run(matrix.columns(), matrix.rows()), List.of());
  }

  private static List<Integer> run(int first, int count) {
    return IntStream.range(first, first + count).boxed().toList();
  }

  int size() {
    return bits.size() + checks.size() + spares.size();
  }

  private int dimension() {
    return Math.max(0, bits.size() - checks.size());
  }

  /**
   * The sites of the codes' direct sum, with room for added checks. The parts are shuffled into one
   * another with their information bits abreast, so a check between two parts has a short way. A
   * lone part keeps its sites, because a mask must lie as its ancilla does.
   */
  static Sites joined(List<Sites> parts) {
    if (parts.size() == 1) {
      Sites only = parts.get(0);
      return new Sites(only.bits, only.checks, run(only.size(), only.dimension()));
    }
    int[][] moved = parts.stream().map(part -> new int[part.size()]).toArray(int[][]::new);
    int reach = parts.stream().mapToInt(Sites::size).max().orElse(0);
    int next = 0;
    for (int step = -reach; step < reach; step++) {
      for (int p = 0; p < moved.length; p++) {
        int site = parts.get(p).bits.get(0) + step;
        if (site >= 0 && site < moved[p].length) {
          moved[p][site] = next;
          next += step >= 0 && step < parts.get(p).dimension() ? 2 : 1;
        }
      }
    }
    Sites all = new Sites(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int p = 0; p < moved.length; p++) {
      int[] to = moved[p];
      Sites part = parts.get(p);
      part.bits.forEach(site -> all.bits.add(to[site]));
      part.checks.forEach(site -> all.checks.add(to[site]));
      part.bits.subList(0, part.dimension()).forEach(site -> all.spares.add(to[site] + 1));
    }
    return all;
  }

  /** The same lines in the same order, with no empty site between them. */
  static Sites closedUp(Lines lines) {
    List<Integer> bits =
        lines.bits().stream().map(line -> lines.sweep().site(false, line)).toList();
    List<Integer> checks =
        lines.checks().stream().map(line -> lines.sweep().site(true, line)).toList();
    List<Integer> all = Stream.concat(bits.stream(), checks.stream()).sorted().toList();
    Function<Integer, Integer> rank = site -> Collections.binarySearch(all, site);
    return new Sites(
        bits.stream().map(rank).toList(), checks.stream().map(rank).toList(), List.of());
  }
}
