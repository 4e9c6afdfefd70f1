package org.qweft.compiler.beats;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.StepWriter;

/** Writes beats one behind the scheduler, which may still add a fresh patch to the last one. */
final class BeatWriter {
  private final StepWriter out;
  private List<Step> previous = new ArrayList<>();
  private List<Step> current = new ArrayList<>();

  /** The rounds that follow the instructions written so far. */
  private int rounds;

  private boolean begun;

  BeatWriter(StepWriter out) {
    this.out = out;
  }

  void add(Step step) {
    current.add(step);
  }

  void addToPrevious(Step step) {
    previous.add(step);
  }

  /** Goes on by so many beats. */
  void advance(long beats) {
    write(previous);
    previous = current;
    current = new ArrayList<>();
    if (beats > 1) {
      write(previous);
      previous = new ArrayList<>();
      rounds = Math.toIntExact(rounds + beats - 2);
    }
  }

  void finish() {
    write(previous);
    if (acts(current)) {
      write(current);
      endBeats();
    } else {
      endBeats();
      current.forEach(out::add);
    }
  }

  private void write(List<Step> beat) {
    if (acts(beat)) {
      endBeats();
      begun = true;
    }
    beat.forEach(out::add);
    rounds += begun ? 1 : 0;
  }

  private void endBeats() {
    if (rounds > 0) {
      out.add(new Step.Round(rounds, Site.NONE));
    }
    rounds = 0;
  }

  private static boolean acts(List<Step> beat) {
    for (Step step : beat) {
      if (step.kind() != InstructionKind.FRAME && step.kind() != InstructionKind.ASSIGN) {
        return true;
      }
    }
    return false;
  }
}
