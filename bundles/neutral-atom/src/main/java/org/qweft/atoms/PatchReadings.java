package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.internal.patches.RotatedCode;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.moves.Pattern;
import org.qweft.api.schedule.Basis;

/**
 * The checks and logical operators of a rotated patch as patterns of traps, and what its readouts
 * mean. As in {@link BlockReadings}, pure errors keep every check at +1. Each is a string away from
 * the first row and column, and so leaves the logical operators alone.
 */
final class PatchReadings {
  private final RotatedCode code;
  private final int d;

  PatchReadings(int d) {
    this.d = d;
    code = new RotatedCode(d);
  }

  private static List<Integer> sites(int from, int end) {
    return IntStream.range(from, end).mapToObj(line -> Routine.SITE * line).toList();
  }

  /**
   * A pattern for each of the two grids of checks of that basis, given what a check has along its
   * row and its column.
   */
  private List<Pattern> grids(
      Basis basis, IntFunction<List<Integer>> ofColumn, IntFunction<List<Integer>> ofRow) {
    return IntStream.range(0, 2)
        .mapToObj(
            parity ->
                Pattern.of(
                    Arrays.stream(code.columns(basis, parity)).mapToObj(ofColumn).toList(),
                    Arrays.stream(code.rows(basis, parity)).mapToObj(ofRow).toList()))
        .toList();
  }

  private static List<Integer> atom(int line) {
    return List.of(Routine.SITE * line + PatchAtoms.HALF);
  }

  private List<Pattern> atoms(Basis basis) {
    return grids(basis, PatchReadings::atom, PatchReadings::atom);
  }

  /** The data lines beside a line of checks, in a patch of that distance. */
  private static List<Integer> beside(int line, int distance) {
    return sites(Math.max(0, line), Math.min(distance, line + 2));
  }

  List<Pattern> supports(Basis basis) {
    return grids(basis, line -> beside(line, d), line -> beside(line, d));
  }

  private List<Pattern> pureErrors(Basis basis) {
    IntFunction<List<Integer>> onward = line -> sites(line + 1, d);
    IntFunction<List<Integer>> own = line -> List.of(Routine.SITE * Math.max(0, line));
    return basis == Basis.X ? grids(basis, onward, own) : grids(basis, own, onward);
  }

  Pattern logical(Basis basis) {
    return logical(basis, 0);
  }

  /** The part of it from that line on. */
  private Pattern logical(Basis basis, int from) {
    List<List<Integer>> along = List.of(sites(from, d));
    List<List<Integer>> first = List.of(List.of(0));
    return basis == Basis.X ? Pattern.of(first, along) : Pattern.of(along, first);
  }

  private List<Clause> flips(Basis basis, List<Pattern> of) {
    return IntStream.range(0, 2)
        .mapToObj(
            grid -> Clause.flips(of.get(grid), basis.other().name(), pureErrors(basis).get(grid)))
        .toList();
  }

  /** A round in which the checks of those bases have known values. */
  List<Clause> round(List<Basis> known) {
    return Stream.concat(
            known.stream().flatMap(basis -> atoms(basis).stream()).map(Clause::detectors),
            Stream.of(Basis.values()).flatMap(basis -> flips(basis, atoms(basis)).stream()))
        .toList();
  }

  /** A round whose image has the data too. */
  List<Clause> lastRound(Basis basis) {
    return Stream.concat(
            Stream.of(Basis.values()).flatMap(own -> atoms(own).stream()),
            IntStream.range(0, 2)
                .mapToObj(grid -> supports(basis).get(grid).plus(atoms(basis).get(grid))))
        .map(Clause::detectors)
        .toList();
  }

  /** A readout of the data alone. */
  List<Clause> readout(Basis basis) {
    return Stream.concat(
            supports(basis).stream().map(Clause::detectors),
            Stream.of(Clause.observables(logical(basis))))
        .toList();
  }

  /**
   * The basis of a data qubit outside a smaller patch in the corner. It carries on the logical
   * operator of its own side of the diagonal.
   */
  private static Basis rimBasis(int row, int column) {
    return row > column ? Basis.X : Basis.Z;
  }

  /** The data of that basis outside a patch of that distance. */
  List<Routine.Goal> rim(int core, Basis basis) {
    return IntStream.range(0, d)
        .mapToObj(
            row ->
                new Routine.Goal(
                    -1,
                    IntStream.range(row < core ? core : 0, d)
                        .filter(column -> rimBasis(row, column) == basis)
                        .map(column -> Routine.SITE * column)
                        .toArray(),
                    new int[] {Routine.SITE * row}))
        .toList();
  }

  /**
   * The first round of a patch that has grown from that distance. A check is known if the core and
   * the rim each settle their part of it.
   */
  List<Clause> grown(int core) {
    Set<RotatedCode.Check> old = Set.copyOf(new RotatedCode(core).checks);
    List<Clause> all = new ArrayList<>();
    code.checks.stream()
        .filter(
            check ->
                IntStream.range(0, RotatedCode.LAYERS)
                    .map(layer -> code.partner(check, layer))
                    .filter(data -> data >= 0)
                    .allMatch(
                        data ->
                            Math.max(data / d, data % d) < core
                                ? old.contains(check)
                                : rimBasis(data / d, data % d) == check.basis()))
        .collect(
            Collectors.groupingBy(
                RotatedCode.Check::row,
                TreeMap::new,
                Collectors.mapping(check -> atom(check.column()), Collectors.toList())))
        .forEach(
            (row, columns) -> all.add(Clause.detectors(Pattern.of(columns, List.of(atom(row))))));
    all.addAll(round(List.of()));
    return all;
  }

  /**
   * The readout of the rim around a patch of that distance. Its results give the signs of the
   * core's outer checks and logical operators.
   */
  List<Clause> shrunk(int core) {
    PatchReadings small = new PatchReadings(core);
    List<Clause> all = new ArrayList<>();
    for (Basis basis : Basis.values()) {
      IntFunction<List<Integer>> beyond =
          line -> line == core - 1 ? sites(core, core + 1) : List.of();
      IntFunction<List<Integer>> within = line -> beside(line, core);
      all.addAll(
          small.flips(
              basis,
              basis == Basis.X
                  ? small.grids(basis, within, beyond)
                  : small.grids(basis, beyond, within)));
      all.add(
          Clause.flips(logical(basis, core), basis.other().name(), small.logical(basis.other())));
    }
    return all;
  }

  /**
   * The outer checks of that basis, which a patch leaves behind when it becomes an unrotated one.
   */
  List<Routine.Goal> outerChecks(Basis basis) {
    return code.checks.stream()
        .filter(check -> check.basis() == basis && !code.isInner(check))
        .collect(
            Collectors.groupingBy(
                check -> basis == Basis.X ? check.row() : check.column(),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(
            side ->
                new Routine.Goal(
                    -1,
                    lines(side, RotatedCode.Check::column),
                    lines(side, RotatedCode.Check::row)))
        .toList();
  }

  private static int[] lines(
      List<RotatedCode.Check> checks, ToIntFunction<RotatedCode.Check> line) {
    return checks.stream()
        .mapToInt(check -> atom(line.applyAsInt(check)).get(0))
        .distinct()
        .sorted()
        .toArray();
  }

  MovePlan.Encoding encoding(boolean isUnrotated, int x, int y) {
    Function<Basis, List<Pattern>> checks =
        basis ->
            (isUnrotated ? List.of(unrotated(basis)) : supports(basis))
                .stream().map(own -> own.shifted(x, y)).toList();
    return new MovePlan.Encoding(
        checks.apply(Basis.X),
        checks.apply(Basis.Z),
        List.of(logical(Basis.X).shifted(x, y)),
        List.of(logical(Basis.Z).shifted(x, y)));
  }

  /**
   * An X check lies between two data of a row, and a Z check between two of a column. Each has the
   * inner checks' atoms on its other sides.
   */
  private Pattern unrotated(Basis basis) {
    List<List<Integer>> pairs =
        IntStream.range(0, d - 1).mapToObj(line -> beside(line, d)).toList();
    List<List<Integer>> singles = sites(0, d).stream().map(List::of).toList();
    List<List<Integer>> between = IntStream.range(0, d - 1).mapToObj(PatchReadings::atom).toList();
    List<List<Integer>> around =
        IntStream.range(0, d)
            .mapToObj(
                line ->
                    beside(line - 1, d - 1).stream().map(place -> place + PatchAtoms.HALF).toList())
            .toList();
    return basis == Basis.X
        ? Pattern.of(pairs, singles).plus(Pattern.of(between, around))
        : Pattern.of(singles, pairs).plus(Pattern.of(around, between));
  }
}
