package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.moves.Move;

/**
 * Writes a rearrangement's moves, and follows the data atoms so as to know what each pick-up takes.
 */
final class RearrangementWriter {
  /**
   * How far back from the sites each convoy's lane lies, and the places where a lone AOD parks
   * atoms.
   */
  private static final int[] LANES = {1, 2};

  private static final int PARKED = 3;

  private record Site(int row, int column) {}

  /** A convoy with its lines at its start. */
  private record Load(Rearrangement.Convoy convoy, Routine.Goal home) {
    Routine.Goal at(int lane, boolean across, boolean down) {
      return home.shifted(
          (across ? Routine.SITE * convoy.right() : 0) - lane,
          (down ? Routine.SITE * convoy.down() : 0) - lane);
    }
  }

  private final Motion motion;
  private final Routine out;
  private Set<Site> sites = new HashSet<>();

  private RearrangementWriter(Block block, Motion motion) {
    this.motion = motion;
    out = new Routine(motion, Rearrangement.stride(motion, block.shape().lines()));
    for (Routine.Goal quarter : block.data()) {
      for (int y : quarter.ys()) {
        Arrays.stream(quarter.xs())
            .forEach(x -> sites.add(new Site(y / Routine.SITE, x / Routine.SITE)));
      }
    }
  }

  /** The gates, by their names, are those of the rearrangement's one layer. */
  static Routine of(
      Block block,
      Motion motion,
      Rearrangement rearrangement,
      Map<String, List<Routine.Goal>> gates) {
    RearrangementWriter writer = new RearrangementWriter(block, motion);
    for (Rearrangement.Stage stage : rearrangement.stages()) {
      if (stage.kind() == Rearrangement.Kind.GATES) {
        new TreeMap<>(gates)
            .forEach(
                (name, places) ->
                    writer.out.on(
                        Move.Kind.GATE, name.equals("s_dag") ? 0 : motion.gate(), name, places));
      } else {
        writer.write(stage);
      }
    }
    return writer.out;
  }

  private void write(Rearrangement.Stage stage) {
    List<Load> loads = new ArrayList<>();
    for (Rearrangement.Convoy convoy : stage.convoys()) {
      List<Site> taken = sites.stream().filter(site -> takes(convoy, site)).toList();
      if (!taken.isEmpty() && (convoy.down() != 0 || convoy.right() != 0)) {
        loads.add(
            new Load(
                convoy,
                new Routine.Goal(
                    loads.size() % motion.aods(),
                    lines(taken, Site::column),
                    lines(taken, Site::row))));
      }
    }
    if (stage.kind() == Rearrangement.Kind.MEET) {
      (motion.aods() == 2 && !loads.isEmpty() ? Stream.of(loads) : loads.stream().map(List::of))
          .forEach(this::meet);
      return;
    }
    if (loads.size() > motion.aods()) {
      Load first = loads.get(0);
      carry(List.of(first), PARKED);
      carry(loads.subList(1, 2), 0);
      Set<Site> before = sites;
      out.pick(
          List.of(first.at(PARKED, true, true)),
          part ->
              atoms(
                  before,
                  part.shifted(
                      PARKED - Routine.SITE * first.convoy().right(),
                      PARKED - Routine.SITE * first.convoy().down())));
      out.move(List.of(first.at(0, true, true)));
      out.drop();
    } else if (!loads.isEmpty()) {
      carry(loads, 0);
    }
    sites =
        sites.stream()
            .map(
                site ->
                    stage.convoys().stream()
                        .filter(convoy -> takes(convoy, site))
                        .findFirst()
                        .map(
                            convoy ->
                                new Site(
                                    site.row() + convoy.down(), site.column() + convoy.right()))
                        .orElse(site))
            .collect(Collectors.toSet());
  }

  private void carry(List<Load> loads, int end) {
    setOut(loads);
    out.move(loads.stream().map(load -> load.at(end, true, true)).toList());
    out.drop();
  }

  private void meet(List<Load> loads) {
    setOut(loads);
    out.move(loads.stream().map(load -> load.at(LANES[0], true, true)).toList());
    out.pulse("cz", List.of());
    inLanes(loads, true, true);
    inLanes(loads, true, false);
    inLanes(loads, false, false);
    out.move(loads.stream().map(Load::home).toList());
    out.drop();
  }

  private void setOut(List<Load> loads) {
    Set<Site> before = sites;
    out.pick(loads.stream().map(Load::home).toList(), part -> atoms(before, part));
    inLanes(loads, false, false);
    inLanes(loads, true, false);
    inLanes(loads, true, true);
  }

  private void inLanes(List<Load> loads, boolean across, boolean down) {
    out.move(loads.stream().map(load -> load.at(LANES[load.home().aod()], across, down)).toList());
  }

  private static int atoms(Set<Site> sites, Routine.Goal lines) {
    return lines.count(
        (x, y) ->
            sites.contains(
                new Site(Math.floorDiv(y, Routine.SITE), Math.floorDiv(x, Routine.SITE))));
  }

  private static boolean takes(Rearrangement.Convoy convoy, Site site) {
    return convoy.rows().test(site.row()) && convoy.columns().test(site.column());
  }

  private static int[] lines(List<Site> sites, ToIntFunction<Site> line) {
    return sites.stream()
        .mapToInt(line)
        .distinct()
        .sorted()
        .map(site -> Routine.SITE * site)
        .toArray();
  }
}
