package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.floor.Span;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;

/**
 * Writes a {@link CombRound} as moves. The X checks keep to the lanes left of and above the data,
 * and the Z checks to those right and below. So the combs pass the data and each other, as long as
 * they move along one axis at a time.
 */
final class CombWriter {
  /** From its site, in sixths: to a comb's columns and docked rows, and to its other rows. */
  private static final int DOCK = 1;

  private static final int CLEAR = 2;

  private CombWriter() {}

  static Routine round(CombRound round, AtomArray array) {
    Motion motion = array.motion();
    int room = Math.max(span(round, 0).size(), span(round, 1).size());
    Routine out = new Routine(motion, motion.stride(room, room));
    List<Basis> bases = List.of(Basis.X, Basis.Z);
    bases.forEach(basis -> out.on(Move.Kind.RESET, 0, basis.name(), checks(round, basis, 0)));
    List<Routine.Goal> homes =
        bases.stream()
            .map(
                basis ->
                    comb(
                        round,
                        basis,
                        new CombRound.Stop(
                            0,
                            round.checks(basis).stream().map(CombRound.Row::site).toList(),
                            List.of())))
            .toList();
    out.pick(
        homes,
        part -> {
          Routine.Goal whole = homes.get(part.aod());
          List<CombRound.Row> rows = round.checks(bases.get(part.aod()));
          return part.count(
              (x, y) ->
                  (x - whole.xs()[0]) / Routine.SITE
                      < rows.get(Arrays.binarySearch(whole.ys(), y)).width());
        });
    List<Routine.Goal> now = homes;
    for (CombRound.Pulse pulse : round.pulses()) {
      now =
          go(out, now, bases.stream().map(basis -> comb(round, basis, pulse.stop(basis))).toList());
      out.cnot(List.of(aod(Basis.X)));
    }
    go(out, now, homes);
    out.drop();
    out.on(Move.Kind.READOUT, 0, "X", checks(round, Basis.X, 0))
        .on(Move.Kind.READOUT, motion.readout(), "Z", checks(round, Basis.Z, 0));
    out.on(Move.Kind.REPLACE, array.reload(), "", all(round));
    return out;
  }

  private static List<Routine.Goal> go(
      Routine out, List<Routine.Goal> from, List<Routine.Goal> to) {
    out.move(to.stream().map(comb -> comb.with(0, from.get(comb.aod()).ys())).toList());
    out.move(to);
    return to;
  }

  private static int aod(Basis basis) {
    return basis == Basis.X ? 0 : 1;
  }

  private static int side(Basis basis) {
    return basis == Basis.X ? -1 : 1;
  }

  private static Routine.Goal comb(CombRound round, Basis basis, CombRound.Stop stop) {
    int[] ys =
        stop.sites().stream().mapToInt(site -> Routine.SITE * site + side(basis) * CLEAR).toArray();
    stop.docked().forEach(row -> ys[row] += side(basis) * (DOCK - CLEAR));
    return new Routine.Goal(
        aod(basis),
        columns(width(round.checks(basis)), Routine.SITE * stop.offset() + side(basis) * DOCK),
        ys);
  }

  /** Where the checks of that basis rest, from that row on. */
  static List<Routine.Goal> checks(CombRound round, Basis basis, int firstRow) {
    return traps(
        round.checks(basis).subList(firstRow, round.checks(basis).size()),
        side(basis) * DOCK,
        side(basis) * CLEAR);
  }

  /** The data, the X checks and the Z checks at rest. */
  static List<Routine.Goal> all(CombRound round) {
    return Stream.of(data(round.data()), checks(round, Basis.X, 0), checks(round, Basis.Z, 0))
        .flatMap(List::stream)
        .toList();
  }

  static List<Routine.Goal> data(List<CombRound.Row> rows) {
    return traps(rows, 0, 0);
  }

  /** Neighbouring rows of one width share an entry, so that the atoms keep their order. */
  private static List<Routine.Goal> traps(List<CombRound.Row> rows, int right, int down) {
    List<Routine.Goal> goals = new ArrayList<>();
    for (int first = 0, end = 1; first < rows.size(); end++) {
      if (end == rows.size() || rows.get(end).width() != rows.get(first).width()) {
        goals.add(
            new Routine.Goal(
                -1,
                columns(rows.get(first).width(), right),
                rows.subList(first, end).stream()
                    .mapToInt(row -> Routine.SITE * row.site() + down)
                    .toArray()));
        first = end;
      }
    }
    return goals;
  }

  private static int[] columns(int count, int first) {
    return IntStream.range(0, count).map(column -> first + Routine.SITE * column).toArray();
  }

  static int width(List<CombRound.Row> rows) {
    return rows.stream().mapToInt(CombRound.Row::width).max().orElse(0);
  }

  /** The sites from the first row to the last at rest. */
  static int height(CombRound round) {
    return 1
        + Stream.of(round.data(), round.xChecks(), round.zChecks())
            .flatMap(List::stream)
            .mapToInt(CombRound.Row::site)
            .max()
            .orElse(0);
  }

  /** The sites that the round needs along that axis. */
  static Span span(CombRound round, int axis) {
    int lines =
        axis == 0
            ? height(round)
            : Stream.of(round.data(), round.xChecks(), round.zChecks())
                .mapToInt(CombWriter::width)
                .max()
                .orElse(0);
    int before = 0;
    int end = lines;
    for (Basis basis : Basis.values()) {
      int width = width(round.checks(basis));
      for (CombRound.Pulse pulse : round.pulses()) {
        CombRound.Stop stop = pulse.stop(basis);
        before = Math.max(before, -(axis == 0 ? stop.sites().get(0) : stop.offset()));
        end =
            Math.max(
                end,
                axis == 0 ? stop.sites().get(stop.sites().size() - 1) + 1 : stop.offset() + width);
      }
    }
    return new Span(before, lines, end - lines, before + end);
  }
}
