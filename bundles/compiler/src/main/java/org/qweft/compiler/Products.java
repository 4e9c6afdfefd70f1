package org.qweft.compiler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;

/**
 * Measures Pauli products with as few GPPMs as their pattern allows: lines that look alike share
 * one.
 */
final class Products {
  private final StepWriter out;

  Products(StepWriter out) {
    this.out = out;
  }

  /** Measures single cells of one block on one axis. Returns each cell's outcome slot. */
  int[] singles(List<Operand> cells, int guard, Site site) {
    return measure(
        cells, List.of(cells.get(0).block()), i -> List.of(along(cells.get(i))), guard, site);
  }

  /** Measures each cell together with its partner, which lies on the same line of another block. */
  int[] pairs(List<Operand> cells, int block, List<Cell> partners, int guard, Site site) {
    Basis across = cells.get(0).axis().other();
    return measure(
        cells,
        List.of(cells.get(0).block(), block),
        i -> List.of(along(cells.get(i)), out.side + Operand.line(partners.get(i), across)),
        guard,
        site);
  }

  int pair(Operand cell, int block, Cell partner, int guard, Site site) {
    return pairs(List.of(cell), block, List.of(partner), guard, site)[0];
  }

  private static int along(Operand operand) {
    return Operand.line(operand.cell(), operand.axis().other());
  }

  private int[] measure(
      List<Operand> cells,
      List<Integer> blocks,
      IntFunction<List<Integer>> edge,
      int guard,
      Site site) {
    Basis axis = cells.get(0).axis();
    if (cells.size() == 1) {
      return new int[] {
        gppm(axis, blocks, List.of(cells.get(0).line()), List.of(edge.apply(0)), guard, site)
      };
    }
    Map<Integer, List<Integer>> byLine = new TreeMap<>();
    IntStream.range(0, cells.size())
        .boxed()
        .sorted(Comparator.comparingInt(i -> along(cells.get(i))))
        .forEach(
            i -> byLine.computeIfAbsent(cells.get(i).line(), line -> new ArrayList<>()).add(i));
    Map<List<List<Integer>>, List<Integer>> linesByPattern = new LinkedHashMap<>();
    byLine.forEach(
        (line, members) ->
            linesByPattern
                .computeIfAbsent(
                    members.stream().map(edge::apply).toList(), pattern -> new ArrayList<>())
                .add(line));
    int[] outcomes = new int[cells.size()];
    linesByPattern.forEach(
        (pattern, lines) -> {
          int first = gppm(axis, blocks, lines, pattern, guard, site);
          for (int s = 0; s < lines.size(); s++) {
            List<Integer> members = requireNonNull(byLine.get(lines.get(s)));
            for (int p = 0; p < pattern.size(); p++) {
              outcomes[members.get(p)] =
                  first + (axis == Basis.Z ? s * pattern.size() + p : p * lines.size() + s);
            }
          }
        });
    return outcomes;
  }

  /** One GPPM. Returns the slot of its first outcome. */
  int gppm(
      Basis axis,
      List<Integer> blocks,
      List<Integer> lines,
      List<List<Integer>> pattern,
      int guard,
      Site site) {
    Hyperedges shared = Hyperedges.singletons(lines);
    Hyperedges spanning = new Hyperedges(pattern);
    int first = out.slots(lines.size() * pattern.size());
    out.add(
        new Step.Gppm(
            axis,
            blocks,
            axis == Basis.Z ? shared : spanning,
            axis == Basis.Z ? spanning : shared,
            first,
            guard,
            site));
    return first;
  }
}
