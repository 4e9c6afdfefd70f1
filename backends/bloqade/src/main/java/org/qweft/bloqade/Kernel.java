package org.qweft.bloqade;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.LimitException;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/**
 * Writes a plan's processor as Python. Each body is a function, and so is each routine with the
 * zones that it runs in. Its events follow each other in the plan's order.
 */
final class Kernel {
  private static final String HEAD =
      """
      # qweft-bloqade, version 1: the processor's moves and light, in micrometres.
      # Resets, atoms that are let go, times, frames and decoding are only in the atoms file.
      from typing import Any

      from bloqade.geometry.dialects import grid
      from bloqade.shuttle import action, gate, init, measure, move, schedule, tweezer
      from bloqade.shuttle.arch import ArchSpec
      from kirin.dialects import ilist

      SPEC = ArchSpec()


      @tweezer
      def pick(at: grid.Grid[Any, Any]):
          action.set_loc(at)
          action.turn_on(action.ALL, action.ALL)


      @tweezer
      def carry(start: grid.Grid[Any, Any], end: grid.Grid[Any, Any]):
          action.set_loc(start)
          action.move(end)


      @tweezer
      def drop(at: grid.Grid[Any, Any]):
          action.set_loc(at)
          action.turn_off(action.ALL, action.ALL)
      """;

  private final MovePlan.Rules rules;
  private final MovePlan.Machine machine;
  private final StringBuilder out = new StringBuilder(HEAD);
  private final Map<List<Object>, String> routines = new HashMap<>();
  private final Map<Integer, String> bodies = new HashMap<>();
  private boolean hasConditions;

  Kernel(MovePlan plan) {
    rules = plan.rules();
    machine = plan.machines().get(0);
  }

  String write() {
    String main = body(machine.program().main());
    function(
        "main",
        hasConditions ? "slots: ilist.IList[bool, Any]" : "",
        List.of(main + (hasConditions ? "(slots)" : "([False])")));
    return out.toString();
  }

  boolean hasConditions() {
    return hasConditions;
  }

  private void function(String name, String parameters, List<String> lines) {
    out.append(
        "\n\n@move(arch_spec=SPEC, fold=False, typeinfer=False)\ndef "
            + name
            + "("
            + parameters
            + "):\n");
    lines.forEach(line -> out.append("    ").append(line).append('\n'));
    out.append(lines.isEmpty() ? "    return\n" : "");
  }

  private String body(int number) {
    if (!bodies.containsKey(number)) {
      List<String> lines = new ArrayList<>();
      for (Action step : machine.program().bodies().get(number).steps()) {
        if (step instanceof Action.Event event) {
          hasConditions |=
              event.when() != Action.NONE
                  || event.parts().stream().anyMatch(part -> !part.conditions().isEmpty());
          lines.addAll(
              guarded(
                  event.when(),
                  repeated(
                      BigInteger.valueOf(event.repeat()),
                      routine(event) + "(slots)  # " + event.label())));
        } else if (step instanceof Action.Call call) {
          lines.addAll(repeated(call.passes(), body(call.body()) + "(slots)"));
        } else if (step instanceof Action.Branch || step instanceof Action.While) {
          throw new LimitException(
              0,
              "a bloqade kernel has no decoder, so it cannot follow this program's branch or while loop: use the atoms backend");
        }
      }
      bodies.put(number, "body_" + number);
      function("body_" + number, "slots", lines);
    }
    return requireNonNull(bodies.get(number));
  }

  private static List<String> repeated(BigInteger passes, String line) {
    return passes.equals(BigInteger.ONE)
        ? List.of(line)
        : List.of("for _ in range(" + passes + "):", "    " + line);
  }

  private static List<String> guarded(int slot, List<String> lines) {
    return slot == Action.NONE || lines.isEmpty()
        ? lines
        : Stream.concat(
                Stream.of("if slots[" + slot + "]:"), lines.stream().map(line -> "    " + line))
            .toList();
  }

  /**
   * All parts make the same moves, so the first gives them, and each adds its own light between
   * two.
   */
  private String routine(Action.Event event) {
    List<Object> key =
        event.parts().stream()
            .<Object>map(part -> List.of(part.routine(), part.zones(), part.conditions()))
            .toList();
    if (!routines.containsKey(key)) {
      List<MovePlan.Zone> all =
          event.parts().stream()
              .flatMap(part -> part.zones().stream())
              .map(machine.zones()::get)
              .toList();
      List<Deque<Move>> left =
          event.parts().stream()
              .<Deque<Move>>map(part -> new ArrayDeque<>(machine.routines().get(part.routine())))
              .toList();
      Map<Integer, Move.Traps> held = new TreeMap<>();
      List<String> lines = new ArrayList<>();
      while (left.stream().anyMatch(moves -> !moves.isEmpty())) {
        Move next = null;
        for (int i = 0; i < left.size(); i++) {
          Action.Part part = event.parts().get(i);
          while (!left.get(i).isEmpty()
              && !EnumSet.of(Move.Kind.PICK, Move.Kind.MOVE, Move.Kind.DROP)
                  .contains(left.get(i).element().kind())) {
            Move light = left.get(i).remove();
            List<String> own =
                part.zones().stream()
                    .flatMap(zone -> light(light, List.of(machine.zones().get(zone))).stream())
                    .toList();
            lines.addAll(
                guarded(
                    light.when() == Action.NONE ? Action.NONE : part.conditions().get(light.when()),
                    own));
          }
          next = left.get(i).poll();
        }
        if (next != null) {
          lines.addAll(paths(next, held, all));
        }
      }
      routines.put(key, "routine_" + routines.size());
      function(requireNonNull(routines.get(key)), "slots", lines);
    }
    return requireNonNull(routines.get(key));
  }

  /** Each AOD's path is a device function, and all play at once. */
  private List<String> paths(Move move, Map<Integer, Move.Traps> held, List<MovePlan.Zone> zones) {
    List<String> lines = new ArrayList<>();
    List<String> calls = new ArrayList<>();
    for (Move.Traps traps : move.traps()) {
      Move.Traps from =
          move.kind() == Move.Kind.PICK ? traps : requireNonNull(held.remove(traps.aod()));
      Move.Traps to =
          move.kind() == Move.Kind.MOVE
              ? new Move.Traps(
                  traps.aod(), plus(from.xs(), traps.xs()), plus(from.ys(), traps.ys()), 0)
              : from;
      if (move.kind() != Move.Kind.DROP) {
        held.put(traps.aod(), to);
      }
      String path =
          move.kind() == Move.Kind.MOVE ? "carry" : move.kind() == Move.Kind.PICK ? "pick" : "drop";
      lines.add(
          "aod_%d = schedule.device_fn(%s, ilist.range(%d), ilist.range(%d))"
              .formatted(
                  traps.aod(),
                  path,
                  places(from.xs(), zones, MovePlan.Zone::x).size(),
                  places(from.ys(), zones, MovePlan.Zone::y).size()));
      calls.add(
          "    aod_"
              + traps.aod()
              + "("
              + grid(from, zones)
              + (move.kind() == Move.Kind.MOVE ? ", " + grid(to, zones) : "")
              + ")");
    }
    return calls.isEmpty()
        ? List.of()
        : Stream.of(lines, List.of("with schedule.parallel():"), calls)
            .flatMap(List::stream)
            .toList();
  }

  private static List<Integer> plus(List<Integer> lines, List<Integer> shifts) {
    return IntStream.range(0, lines.size())
        .mapToObj(i -> lines.get(i) + shifts.get(i % shifts.size()))
        .toList();
  }

  /** Angles are in turns. */
  private List<String> light(Move move, List<MovePlan.Zone> zones) {
    List<String> grids =
        move.traps().stream()
            .filter(traps -> !traps.xs().isEmpty())
            .map(traps -> grid(traps, zones))
            .toList();
    if (grids.isEmpty()) {
      return List.of();
    }
    return switch (move.kind()) {
      case LOAD, FILL, TAKE -> List.of("init.fill([" + String.join(", ", grids) + "])");
      case PULSE -> cz(move, grids.get(0));
      case GATE -> grids.stream().flatMap(grid -> gate(move.detail(), grid)).toList();
      case READOUT ->
          Stream.concat(
                  grids.stream()
                      .filter(any -> move.detail().equals("X"))
                      .flatMap(grid -> gate("h", grid)),
                  Stream.of("measure.measure((" + String.join(", ", grids) + ",))"))
              .toList();
      default -> List.of();
    };
  }

  /**
   * Bloqade has only CZ. A CNOT's still targets lie wherever a control has come to, so a comment
   * stands for the H gates on them.
   */
  private static List<String> cz(Move pulse, String area) {
    String controls =
        pulse.traps().stream()
            .skip(1)
            .map(traps -> String.valueOf(traps.aod()))
            .collect(Collectors.joining(", "));
    return List.of(
        "gate.top_hat_cz("
            + area
            + ", 0.0, 0.0)"
            + (pulse.detail().equals("cx")
                ? "  # as a CNOT, with its controls in the AODs [" + controls + "]"
                : ""));
  }

  private static Stream<String> gate(String name, String grid) {
    return name.equals("h")
        ? Stream.of("gate.local_rz(0.5, " + grid + ")", "gate.local_r(0.25, 0.25, " + grid + ")")
        : Stream.of(
            "gate.local_rz("
                + (name.equals("s") ? 0.25 : name.equals("t") ? 0.125 : -0.25)
                + ", "
                + grid
                + ")");
  }

  private String grid(Move.Traps traps, List<MovePlan.Zone> zones) {
    return "grid.from_positions("
        + places(traps.xs(), zones, MovePlan.Zone::x)
        + ", "
        + places(traps.ys(), zones, MovePlan.Zone::y)
        + ")";
  }

  /** The lines of all zones. */
  private List<Double> places(
      List<Integer> lines, List<MovePlan.Zone> zones, ToIntFunction<MovePlan.Zone> origin) {
    return zones.stream()
        .flatMap(zone -> lines.stream().map(line -> line + origin.applyAsInt(zone)))
        .distinct()
        .sorted()
        .map(place -> place * rules.unit())
        .toList();
  }
}
