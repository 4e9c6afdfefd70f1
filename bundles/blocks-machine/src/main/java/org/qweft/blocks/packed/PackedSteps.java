package org.qweft.blocks.packed;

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
public final class PackedSteps {
  /** block. */
  public static final int PREPARE = 0;

  /** block, signal out. */
  public static final int MEASURE = 1;

  /** The block that stays, the block that travels. */
  public static final int CNOT = 2;

  /** shape, guard signal, the signal of a reactive GPPM's pattern, signal out, blocks. */
  public static final int GPPM = 3;

  /** block, 1 for H-SWAP or 2 for CZ-S. */
  public static final int FOLD = 4;

  /** block, guard signal. */
  public static final int TRANSLATE = 5;

  /** Two blocks. */
  public static final int SWITCH = 6;

  /** pool, blocks. */
  public static final int SUPPLY = 7;

  /** block, signals in. */
  public static final int FRAME = 8;

  /** signal out, signals in. */
  public static final int ASSIGN = 9;

  /** The region's number, or -1 for a rotation. */
  public static final int REGION = 10;

  /** The port's pool, the factories' pool, gates, guard signal, blocks. */
  public static final int CONSUME = 11;

  /** As an assignment, but part of the next step. */
  public static final int PATTERN = 12;

  /** The number of the site of the steps that follow. It is no step either. */
  public static final int SITE = 13;

  private static final int OPCODE_BITS = 4;

  /** A long sequence grows in chunks, so it is never copied. */
  private static final int CHUNK = 1 << 14;

  /** A branch has two arms; a loop or a call has one. A while loop has no fixed passes. */
  public record Region(List<PackedSteps> arms, @Nullable BigDecimal passes) {}

  /**
   * Whole entries, and the signals that they write: from {@code firstSignal} up to {@code
   * endSignal}.
   */
  public static final class Chunk {
    public int[] code = new int[64];
    public int length;
    public final int firstSignal;
    public int endSignal;

    Chunk(int firstSignal) {
      this.firstSignal = firstSignal;
      endSignal = firstSignal;
    }
  }

  /** In the order of their entries, without the rotations. */
  public final List<Region> regions = new ArrayList<>();

  /** How often each thing happens, by its number in the schedule, without the regions. */
  long[] counts = new long[0];

  /** The step behind each entry. */
  public List<Step> steps = List.of();

  public final List<Chunk> chunks = new ArrayList<>();
  private Chunk last = new Chunk(1);

  /** The pools that the sequence draws on, with its regions, as a bit mask. */
  int pools;

  /** The number of its entries. */
  public long size;

  PackedSteps() {
    chunks.add(last);
  }

  public static int opcode(int header) {
    return header & ((1 << OPCODE_BITS) - 1);
  }

  public static int arguments(int header) {
    return header >>> OPCODE_BITS;
  }

  /** Begins an entry. Exactly that many calls of {@link #put} must follow. */
  PackedSteps add(int opcode, int arguments) {
    // The search goes by this size, so asking for costs by source must not change it.
    size += opcode == SITE ? 0 : 1;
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

  PackedSteps put(int argument) {
    last.code[last.length++] = argument;
    return this;
  }

  /** Numbers a signal that the entry in hand writes. */
  int newSignal() {
    return last.endSignal++;
  }

  public boolean uses(int pool) {
    return (pools >> pool & 1) == 1;
  }

  void count(int thing, long times) {
    if (thing >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * thing + 1);
    }
    counts[thing] += times;
  }
}
