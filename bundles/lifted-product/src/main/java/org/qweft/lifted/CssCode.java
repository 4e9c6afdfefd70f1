package org.qweft.lifted;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Memo;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Grid;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.StoreCode;
import org.qweft.api.stores.Surgery;

/**
 * A CSS code as a store. Its round, its logical basis and its gadgets are worked out when they are
 * first needed.
 */
final class CssCode implements StoreCode {
  /**
   * What is known of a code before that.
   *
   * @param origin see {@link StoreCode#origin}
   */
  record Facts(String family, String definition, int n, int k, int d, String origin) {}

  /** A round, and the code that it measures. */
  private record Layout(CombPlan plan, CombRound round, CheckMatrices checks) {}

  /** The patch's distance is 0 for an X. */
  private record Wanted(Basis basis, int cell, int patchDistance) {}

  private static final Memo<Integer, CombPlan> PATCHES = new Memo<>(64);

  /** Without a symmetry a pulse docks rows far apart, and those between them need room. */
  private static final int UNSTRUCTURED_SPACING = 2;

  private final Facts facts;
  private final Supplier<Layout> layout;
  private final Supplier<LogicalBasis> basis;
  private final Memo<List<Object>, Gadget> gadgets = new Memo<>(256);
  private final Memo<Wanted, Surgery> surgeries = new Memo<>(64);

  /** The windows are those of {@link LogicalBasis#of}. */
  CssCode(Facts facts, RowCode rows, Function<Basis, List<List<Integer>>> windows) {
    this.facts = facts;
    layout =
        once(
            () -> {
              CombPlan plan = CombPlan.of(rows, rows.data().get(0) == 1 ? UNSTRUCTURED_SPACING : 1);
              return new Layout(plan, plan.round(), rows.matrices());
            });
    basis = once(() -> LogicalBasis.of(checks(), windows));
  }

  private static <T> Supplier<T> once(Supplier<T> compute) {
    Memo<Boolean, T> memo = new Memo<>(1);
    return () -> memo.get(true, key -> compute.get());
  }

  @Override
  public String origin() {
    return facts.origin();
  }

  CheckMatrices checks() {
    return layout.get().checks();
  }

  @Override
  public String family() {
    return facts.family();
  }

  @Override
  public String definition() {
    return facts.definition();
  }

  @Override
  public long n() {
    return facts.n();
  }

  @Override
  public int d() {
    return facts.d();
  }

  @Override
  public Grid grid() {
    return new Grid(1, facts.k());
  }

  @Override
  public CombRound round() {
    return layout.get().round();
  }

  @Override
  public List<Integer> logical(Basis of, int cell) {
    return basis.get().of(of).get(cell).stream().boxed().toList();
  }

  /** Of the first so many cells, the one whose operator has the most qubits. */
  int heaviest(Basis of, int cells) {
    List<BitSet> operators = basis.get().of(of);
    return IntStream.range(0, Math.max(1, cells))
        .boxed()
        .max(Comparator.comparingInt(cell -> operators.get(cell).cardinality()))
        .orElseThrow();
  }

  @Override
  public CombRound patch(int distance) {
    return patchPlan(distance).round();
  }

  private static CombPlan patchPlan(int distance) {
    return PATCHES.get(distance, d -> CombPlan.of(RowCode.patch(d), 1));
  }

  @Override
  public Surgery join(int cell, int patchDistance) {
    return surgeries.get(
        new Wanted(Basis.Z, cell, patchDistance),
        key ->
            Merger.merge(
                layout.get().plan().above(patchPlan(patchDistance)),
                Basis.Z,
                gadget(Basis.Z, cell).withPatch(patchDistance, facts.n(), checks().x().rows())));
  }

  @Override
  public Surgery release(int cell) {
    return surgeries.get(
        new Wanted(Basis.X, cell, 0),
        key -> Merger.merge(layout.get().plan(), Basis.X, gadget(Basis.X, cell)));
  }

  /** The operators of an orbit share one gadget, that of the first in the order of their qubits. */
  Gadget gadget(Basis of, int cell) {
    CheckMatrices code = checks();
    BitSet operator = basis.get().of(of).get(cell);
    int by =
        IntStream.range(0, code.lift())
            .boxed()
            .min(
                Comparator.comparing(
                    own -> code.shifted(operator, own).stream().toArray(), Arrays::compare))
            .orElseThrow();
    BitSet first = code.shifted(operator, by);
    return gadgets
        .get(List.of(of, first), key -> Gadget.of(first, code.of(of.other()), facts.d()))
        .shifted(code, code.lift() - by);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CssCode code && code.definition().equals(definition());
  }

  @Override
  public int hashCode() {
    return definition().hashCode();
  }

  @Override
  public String toString() {
    return parameters();
  }
}
