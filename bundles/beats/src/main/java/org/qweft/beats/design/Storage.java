package org.qweft.beats.design;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.beats.BeatClock;
import org.qweft.machine.Replayed;

/**
 * What a memory adds to a processor of patches: stores of one code, and ports that move qubits
 * between the two. Times are in nanoseconds.
 */
public interface Storage {
  /** The same stores and ports, under the other error rates of those patches. */
  Storage under(BeatCosts patches);

  BlockCode code();

  /** The physical error rate of the stores, with their idle noise. */
  double errorRate();

  /**
   * Stores that are machines of single patches. They lie beside the processor as factories do, and
   * all their transfers hand patches to it.
   *
   * @param ports the slots in which those patches wait
   * @param timetable gives the setting up of a store, with at most so many entries
   */
  record Annex(
      int copies,
      FloorPlan plan,
      List<Integer> ports,
      IntFunction<Timetable> timetable,
      Timetable.Store store) {}

  /** It is empty for stores that lie in {@link #rooms}. */
  default Optional<Annex> annex() {
    return Optional.empty();
  }

  BeatClock.Ports timing();

  long storeAtoms();

  long portAtoms();

  /** The time to make the stores, before the first beat. */
  double preparation();

  /** The stores' failures in a nanosecond. */
  double idleRate();

  /** Their failures while they are made, and in a run of that length. */
  default double idleError(double nanos) {
    return idleRate() * (preparation() + nanos);
  }

  /** The failures of all transfers. */
  double portError();

  /** The GPPMs of all transfers. */
  double gppms();

  /** The zones of the ports, and then those of the stores. */
  List<Room> rooms();

  /** The spare atoms of the stores and the ports. */
  double spares();

  /** The patches that all transfers carry between the ports and the processor. */
  double patchesCarried();

  SectorDesign sector();

  /** What its figures rest on, as sentences. */
  List<String> assumptions();

  /** The settings that force other stores. */
  List<Replayed.Setting> neighbours();

  static BeatClock.Ports ports(Optional<Storage> storage) {
    return storage.map(Storage::timing).orElse(BeatClock.Ports.INSTANT);
  }

  /** Offers the stores that a schedule could have. */
  interface Offers {
    /**
     * The first rung of the ladder of codes that might meet the budget, in a run of that length, or
     * else the rung whose code fails least.
     */
    int firstRung(BeatCosts patches, double nanos);

    /** The code on that rung with the ports at that place, which rises with their number. */
    Optional<Storage> at(BeatCosts patches, int rung, int ports);
  }
}
