package org.qweft.estimator;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Step;

/**
 * Straight-line steps, packed into integers so that pricing a design is one quick pass. Each entry
 * is a header, with its opcode and the number of its arguments, and then the arguments. A signal
 * stands for the time at which some slots are known; signal 0 is known from the start.
 */
final class Tape {
  /** block. */
  static final int PREPARE = 0;

  /** block, signal out. */
  static final int MEASURE = 1;

  /** The block that stays, the block that travels. */
  static final int CNOT = 2;

  /** shape, guard signal, the signal of a reactive GPPM's pattern, signal out, blocks. */
  static final int GPPM = 3;

  /** block, 1 for H-SWAP or 2 for CZ-S. */
  static final int FOLD = 4;

  /** block, guard signal. */
  static final int TRANSLATE = 5;

  /** Two blocks. */
  static final int SWITCH = 6;

  /** pool, blocks. */
  static final int SUPPLY = 7;

  /** block, signals in. */
  static final int FRAME = 8;

  /** signal out, signals in. */
  static final int ASSIGN = 9;

  /** The region's number, or -1 for a rotation. */
  static final int REGION = 10;

  /** As an assignment, but part of the next step. */
  static final int PATTERN = 11;

  /** The number of the site of the steps that follow. It is no step either. */
  static final int SITE = 12;

  private static final int OPCODE_BITS = 4;

  /** A long tape grows in chunks, so it is never copied. */
  private static final int CHUNK = 1 << 14;

  /** A branch has two arms; a loop or a call has one. A while loop has no fixed passes. */
  record Region(List<Tape> arms, @Nullable BigDecimal passes) {}

  /**
   * Whole entries, and the signals that they write: from {@code firstSignal} up to {@code
   * endSignal}.
   */
  static final class Chunk {
    int[] code = new int[64];
    int length;
    final int firstSignal;
    int endSignal;

    Chunk(int firstSignal) {
      this.firstSignal = firstSignal;
      endSignal = firstSignal;
    }
  }

  /** In the order of their entries, without the rotations. */
  final List<Region> regions = new ArrayList<>();

  /** How often each thing happens, by its number in the plan, without the regions. */
  long[] counts = new long[0];

  /** The step behind each entry. */
  List<Step> steps = List.of();

  final List<Chunk> chunks = new ArrayList<>();
  private Chunk last = new Chunk(1);

  /** The pools that the tape draws on, with its regions, as a bit mask. */
  int pools;

  /** Its own rotate instructions. */
  long rotations;

  Tape() {
    chunks.add(last);
  }

  static int opcode(int header) {
    return header & ((1 << OPCODE_BITS) - 1);
  }

  static int arguments(int header) {
    return header >>> OPCODE_BITS;
  }

  /** Begins an entry. Exactly that many calls of {@link #put} must follow. */
  Tape add(int opcode, int arguments) {
    int needed = last.length + 1 + arguments;
    if (needed > CHUNK && last.length > 0) {
      last = new Chunk(last.endSignal);
      last.code = new int[Math.max(CHUNK, 1 + arguments)];
      chunks.add(last);
    } else if (needed > last.code.length) {
      last.code = Arrays.copyOf(last.code, Math.max(needed, Math.min(CHUNK, 2 * needed)));
    }
    return put(arguments << OPCODE_BITS | opcode);
  }

  Tape put(int argument) {
    last.code[last.length++] = argument;
    return this;
  }

  /** Numbers a signal that the entry in hand writes. */
  int newSignal() {
    return last.endSignal++;
  }

  boolean uses(int pool) {
    return (pools >> pool & 1) == 1;
  }

  void count(int thing, long times) {
    if (thing >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * thing + 1);
    }
    counts[thing] += times;
  }

  /** Whether the step is one of the regions that are listed. */
  static boolean isRegion(Step step) {
    return step instanceof Step.Call || !step.bodies().isEmpty();
  }
}
