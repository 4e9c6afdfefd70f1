package org.qweft.estimator;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Step;

/**
 * Straight-line steps, packed into integers so that pricing a design is one quick pass. Each entry
 * is an opcode, a site, the number of its arguments, and the arguments. A signal stands for the
 * time at which some slots are known; signal 0 is known from the start.
 */
final class Tape {
  /** block, is scratch. */
  static final int PREPARE = 0;

  /** block, is scratch, signal out. */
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

  /** The region's number. */
  static final int REGION = 10;

  /** As an assignment, but part of the next step. */
  static final int PATTERN = 11;

  /** A branch has two arms; a loop or a call has one. A while loop has no fixed passes. */
  record Region(List<Tape> arms, @Nullable BigDecimal passes, boolean rotation) {}

  final List<Region> regions = new ArrayList<>();
  final Map<Object, Long> counts = new LinkedHashMap<>();

  /** The step behind each entry. */
  List<Step> steps = List.of();

  int[] code = new int[64];
  int length;
  int signals = 1;

  /** The pools that the tape draws on, with its regions, as a bit mask. */
  int pools;

  void add(int opcode, int site, int... arguments) {
    if (length + arguments.length + 3 > code.length) {
      code = Arrays.copyOf(code, 2 * (length + arguments.length + 3));
    }
    code[length++] = opcode;
    code[length++] = site;
    code[length++] = arguments.length;
    System.arraycopy(arguments, 0, code, length, arguments.length);
    length += arguments.length;
  }

  void count(Object key) {
    counts.merge(key, 1L, Long::sum);
  }

  static boolean isRegion(Step step) {
    return step instanceof Step.Branch
        || step instanceof Step.Repeat
        || step instanceof Step.While
        || step instanceof Step.Call
        || step instanceof Step.Rotate;
  }
}
