package org.qweft.moves;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/**
 * Writes the start of a machine's run out: loops and calls are unrolled, and a branch takes its
 * first arm.
 */
final class Playback {
  /** One pass of a routine, in one zone. Its time counts from the machine's start. */
  record Pass(double start, List<Move> routine, MovePlan.Zone zone) {}

  private final MovePlan.Machine machine;
  private final int limit;
  private final List<Pass> passes = new ArrayList<>();

  private Playback(MovePlan.Machine machine, int limit) {
    this.machine = machine;
    this.limit = limit;
  }

  /** The first so many, in the order of the plan's steps. */
  static List<Pass> of(MovePlan.Machine machine, int limit) {
    Playback playback = new Playback(machine, limit);
    playback.play(machine.program().main(), BigInteger.ONE, 0);
    return playback.passes;
  }

  /** Returns when the last pass ends. */
  private double play(int number, BigInteger times, double start) {
    MovePlan.Body body = machine.program().bodies().get(number);
    double origin = start;
    for (long pass = 0;
        pass < Math.min(limit, times.doubleValue()) && passes.size() < limit;
        pass++) {
      for (Action step : body.steps()) {
        if (step instanceof Action.Event event) {
          add(event, origin);
        } else if (step instanceof Action.Call call) {
          double end = play(call.body(), call.passes(), origin + call.start());
          origin = call.within().isEmpty() ? end : origin;
        } else if (step instanceof Action.Branch branch) {
          origin =
              play(branch.then(), BigInteger.ONE, origin + branch.start() + machine.overhang());
        } else if (step instanceof Action.While loop) {
          origin = play(loop.body(), loop.passes(), origin + loop.start() + machine.overhang());
        }
      }
      origin += body.duration();
    }
    return origin;
  }

  private void add(Action.Event event, double origin) {
    for (long pass = 0; pass < event.repeat() && passes.size() < limit; pass++) {
      for (Action.Part part : event.parts()) {
        List<Move> routine = machine.routines().get(part.routine());
        double start =
            origin + event.start() + pass * routine.stream().mapToDouble(Move::duration).sum();
        part.zones()
            .forEach(zone -> passes.add(new Pass(start, routine, machine.zones().get(zone))));
      }
    }
  }
}
