package org.qweft.compiler.emit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Operand;

/** Measures Pauli products with as few GPPMs as their pattern allows. */
public final class ProductMeasurements {
  /**
   * Fewer guards than this in a line do better with a GPPM each, whose ancilla can be made ahead.
   */
  private static final int LEAST_REACTIVE = 3;

  /** A cell of one block, with the place of its partner along the same line of another, or -1. */
  public record Product(Operand cell, int partner, int guard) {}

  private final StepWriter out;

  public ProductMeasurements(StepWriter out) {
    this.out = out;
  }

  /** Measures single cells of one block on one axis. Returns each cell's outcome slot. */
  public int[] singles(List<Operand> cells, IntUnaryOperator guardOf, Site site) {
    List<Product> products = new ArrayList<>(cells.size());
    cells.forEach(cell -> products.add(new Product(cell, -1, guardOf.applyAsInt(products.size()))));
    return measure(products, List.of(cells.get(0).block()), site);
  }

  public int single(Operand cell, int guard, Site site) {
    return one(new Product(cell, -1, guard), List.of(cell.block()), site);
  }

  /** Measures each cell together with its partner, which lies on the same line of another block. */
  public int[] pairs(
      List<Operand> cells, int block, List<Cell> partners, IntUnaryOperator guardOf, Site site) {
    List<Product> products = new ArrayList<>(cells.size());
    for (int i = 0; i < cells.size(); i++) {
      products.add(product(cells.get(i), partners.get(i), guardOf.applyAsInt(i)));
    }
    return measure(products, List.of(cells.get(0).block(), block), site);
  }

  public int pair(Operand cell, int block, Cell partner, int guard, Site site) {
    return one(product(cell, partner, guard), List.of(cell.block(), block), site);
  }

  /**
   * Measures every cell where the lines cross the places along them, each place if its selector is
   * on.
   */
  public int[][] grid(
      Basis axis,
      int block,
      List<Integer> lines,
      List<Integer> places,
      List<Integer> selectors,
      Site site) {
    return gppm(
        axis,
        List.of(block),
        lines,
        places.stream().map(List::of).toList(),
        Step.ALWAYS,
        selectors,
        site);
  }

  /**
   * Covers the cells with rectangles: lines that look alike go together, or places that do, if that
   * makes fewer.
   */
  public static Collection<List<Integer>> rectangles(
      List<Product> products, List<Integer> members) {
    Map<Integer, List<Integer>> byLine = new TreeMap<>();
    Map<Integer, List<Integer>> byEdge = new TreeMap<>();
    List<Integer> sorted = new ArrayList<>(members);
    sorted.sort(
        Comparator.<Integer>comparingInt(i -> products.get(i).cell().line())
            .thenComparingInt(i -> key(products.get(i))));
    for (int i : sorted) {
      byLine.computeIfAbsent(products.get(i).cell().line(), line -> new ArrayList<>()).add(i);
      byEdge.computeIfAbsent(key(products.get(i)), edge -> new ArrayList<>()).add(i);
    }
    Collection<List<Integer>> lines = alike(byLine.values(), i -> key(products.get(i)));
    Collection<List<Integer>> edges =
        byEdge.size() == members.size() && lines.size() == byLine.size()
            ? lines
            : alike(byEdge.values(), i -> products.get(i).cell().line());
    return edges.size() < lines.size() ? edges : lines;
  }

  private static Collection<List<Integer>> alike(
      Collection<List<Integer>> groups, IntUnaryOperator feature) {
    Map<List<Integer>, List<Integer>> merged = new LinkedHashMap<>();
    for (List<Integer> group : groups) {
      List<Integer> pattern = new ArrayList<>(group.size());
      group.forEach(i -> pattern.add(feature.applyAsInt(i)));
      merged.computeIfAbsent(pattern, key -> new ArrayList<>()).addAll(group);
    }
    return merged.values();
  }

  private static int key(Product product) {
    return product.cell().along() << 16 | (product.partner() + 1);
  }

  private static Product product(Operand cell, Cell partner, int guard) {
    return new Product(cell, Operand.line(partner, cell.axis().other()), guard);
  }

  private int[] measure(List<Product> products, List<Integer> blocks, Site site) {
    if (products.size() == 1) {
      return new int[] {one(products.get(0), blocks, site)};
    }
    int[] outcomes = new int[products.size()];
    Map<Integer, List<Integer>> byGuard = new LinkedHashMap<>();
    for (int i = 0; i < outcomes.length; i++) {
      byGuard.computeIfAbsent(products.get(i).guard(), guard -> new ArrayList<>()).add(i);
    }
    Map<Integer, List<Integer>> lonely = new TreeMap<>();
    byGuard.forEach(
        (guard, members) -> {
          if (members.size() == 1 && guard != Step.ALWAYS) {
            lonely
                .computeIfAbsent(
                    products.get(members.get(0)).cell().line(), line -> new ArrayList<>())
                .addAll(members);
          } else {
            rectangles(products, members)
                .forEach(
                    rectangle -> rectangle(products, rectangle, false, blocks, outcomes, site));
          }
        });
    for (List<Integer> line : lonely.values()) {
      if (line.size() >= LEAST_REACTIVE) {
        rectangle(products, line, true, blocks, outcomes, site);
      } else {
        line.forEach(i -> outcomes[i] = one(products.get(i), blocks, site));
      }
    }
    return outcomes;
  }

  private void rectangle(
      List<Product> products,
      List<Integer> members,
      boolean reactive,
      List<Integer> blocks,
      int[] outcomes,
      Site site) {
    Product first = products.get(members.get(0));
    List<Integer> lines = new ArrayList<>();
    List<List<Integer>> edges = new ArrayList<>();
    List<Integer> selectors = new ArrayList<>();
    int[] lineAt = new int[out.side];
    int[] edgeAt = new int[out.side];
    for (int i : members) {
      Product product = products.get(i);
      if (product.cell().along() == first.cell().along()) {
        lineAt[product.cell().line()] = lines.size();
        lines.add(product.cell().line());
      }
      if (product.cell().line() == first.cell().line()) {
        edgeAt[product.cell().along()] = edges.size();
        edges.add(edge(product));
        selectors.add(product.guard());
      }
    }
    int[][] slots =
        gppm(
            first.cell().axis(),
            blocks,
            lines,
            edges,
            reactive ? Step.ALWAYS : first.guard(),
            reactive ? selectors : List.of(),
            site);
    members.forEach(
        i ->
            outcomes[i] =
                slots[lineAt[products.get(i).cell().line()]][
                    edgeAt[products.get(i).cell().along()]]);
  }

  private List<Integer> edge(Product product) {
    return product.partner() < 0
        ? List.of(product.cell().along())
        : List.of(product.cell().along(), out.side + product.partner());
  }

  private int one(Product product, List<Integer> blocks, Site site) {
    return out.gppm(
        product.cell().axis(),
        blocks,
        out.edge(product.cell().line(), -1),
        out.edge(product.cell().along(), product.partner()),
        product.guard(),
        List.of(),
        site);
  }

  /** One GPPM. Returns its outcomes' slots, by line and then by edge. */
  private int[][] gppm(
      Basis axis,
      List<Integer> blocks,
      List<Integer> lines,
      List<List<Integer>> edges,
      int guard,
      List<Integer> selectors,
      Site site) {
    int first =
        out.gppm(
            axis,
            blocks,
            Hyperedges.singletons(lines),
            new Hyperedges(edges),
            guard,
            selectors,
            site);
    int[][] slots = new int[lines.size()][edges.size()];
    for (int line = 0; line < lines.size(); line++) {
      for (int edge = 0; edge < edges.size(); edge++) {
        slots[line][edge] =
            first + (axis == Basis.Z ? line * edges.size() + edge : edge * lines.size() + line);
      }
    }
    return slots;
  }
}
