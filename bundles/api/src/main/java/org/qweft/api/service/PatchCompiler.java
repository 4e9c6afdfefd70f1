package org.qweft.api.service;

import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;

/** Compiles programs and distillation protocols onto single patches. */
public interface PatchCompiler extends Service {
  /**
   * What to compile for.
   *
   * @param berths the most short-lived patches at once: magic states, copies and ancillas
   * @param wide whether each qubit gets two berths of its own, however few are used at once
   * @param reactive whether only decisions wait for outcomes. Chains of ANDs then run ahead on many
   *     berths, and T states come with correction patches.
   * @param cache present if the qubits lie in stores
   */
  record Target(
      double rotationAccuracy,
      int tPerRotation,
      int berths,
      boolean wide,
      boolean reactive,
      Optional<Cache> cache) {
    /** Every qubit has a patch of its own. */
    public Target(double rotationAccuracy, int tPerRotation, int berths) {
      this(rotationAccuracy, tPerRotation, berths, false, false, Optional.empty());
    }

    /** Enough for any one gate. */
    public static final int LEAST_BERTHS = 3;

    /** After its T gates a rotation has one Clifford, which is two more S gates at most. */
    public static final int CLOSING_BEATS = 2;

    /**
     * Enough for any one gate of a reactive schedule: an AND's state and its two correction pairs.
     */
    public static final int LEAST_REACTIVE_BERTHS = 7;

    /**
     * Those of a rotation. One T state arrives while the last is used. In a reactive schedule each
     * has its correction patch, and the one before those still waits for its decision.
     */
    public static int rotationBerths(boolean reactive) {
      return reactive ? 5 : 2;
    }
  }

  /** Stores of that family and grid, and patches for so many of their columns. */
  record Cache(String family, Grid grid, int columns) {
    /** HGP stores of that grid side. */
    public Cache(int side, int columns) {
      this(Sector.HGP, Grid.square(side), columns);
    }

    /**
     * Whether the stores are of another family than HGP. They start in +, and a qubit gets its
     * first patch with no transfer.
     */
    public boolean bySurgery() {
      return !family.equals(Sector.HGP);
    }

    /** Whether patches only ever leave the stores, so that a write-back is a teleport. */
    public boolean writesByTeleport() {
      return family.equals(Sector.YOKED);
    }

    /** Enough for a Toffoli whose qubits lie in three columns. */
    public static final int LEAST_COLUMNS = 3;
  }

  /**
   * What a program does with a cache, with each loop's passes counted.
   *
   * @param written the transfers that the schedule has in its text
   */
  record Traffic(double transfers, double gates, long written) {}

  /** That of the top-level statements at the kept places. It costs far less than compiling. */
  Traffic traffic(Program program, IntPredicate kept, Cache cache);

  /** With a sink, the steps go there, and the schedule and its routines come back empty. */
  Schedule compile(Program program, Target target, Settings settings, Strategy.@Nullable Sink sink);

  /**
   * Compiles only the top-level statements at the kept places, for a price and not to be run. A
   * cache holds what it would if the others ran too.
   */
  Schedule sample(
      Program program,
      IntPredicate kept,
      Target target,
      Settings settings,
      Strategy.@Nullable Sink sink);

  /** As {@link Strategy#placed}. A memory's transfers are among the gates. */
  Program placed(Program program, Target target);

  /** The way to distil that state from T states. */
  MagicStateSource.Stage distillation(MagicState state);
}
