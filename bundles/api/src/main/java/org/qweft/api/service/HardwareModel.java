package org.qweft.api.service;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.stores.CombHardware;

/** Times a machine's operations and gives their physical error rate. */
public interface HardwareModel extends Service {
  Machine machine(Settings settings);

  /**
   * For each property that adds to the error of a design, its value in hardware that is twice as
   * good.
   */
  default Map<String, String> improvements(Settings settings) {
    return Map.of();
  }

  /** The same for every property that a better machine could change, whatever it bears on. */
  default Map<String, String> levers(Settings settings) {
    return improvements(settings);
  }

  /** One setting of the hardware. Times are in nanoseconds. */
  interface Machine {
    /** One syndrome round. */
    double round(BlockShape shape);

    /** Filling a zone with the atoms of an ancilla or a mask. */
    double load(BlockShape shape);

    /** The moves and gates of an H-SWAP. */
    Transit hSwap(BlockShape shape);

    /** The moves and gates of a CZ-S. */
    Transit czS(BlockShape shape);

    /** A cyclic shift of the logical grid. */
    Transit translation(Code code);

    /** The travel between these zones. */
    Floor floor(List<Room> rooms);

    /** About what those zones add to a floor, if they have AODs of their own. */
    Footprint footprint(List<Room> rooms);

    /** A whole machine, laid out with its reservoir and its factories. */
    Layout layout(FloorPlan plan);

    /** The same hardware, where so many parts of a floor take turns with one set of AODs. */
    Machine sharing(int turns);

    /** How many parts take turns in that way. */
    int turns();

    /** The times of single patches, if the hardware can run them. */
    Optional<PatchHardware> patches();

    /** The times of stores whose rounds are combs, if the hardware can run them. */
    Optional<CombHardware> combs();

    double readout();

    /** From the end of a readout until its outcome can be acted on. */
    double decoding(BlockShape shape);

    /** The chance that an atom is lost in a round. */
    double lossRate();

    /** The spare atoms for each atom that runs a round once in that time. */
    double spares(double interval);

    /** The configured physical error rate, before idle noise. */
    double errorRate();

    /** What one of the block's rounds adds to an atom's error by idling and transfers. */
    double idleNoise(BlockShape shape);

    /** One syndrome round of a surface code on the same atoms. */
    double surfaceRound();

    /** From the end of that round until its outcomes can be acted on. */
    double surfaceDecoding();

    /** What that round adds to an atom's error. */
    double surfaceIdleNoise();

    /** What a nanosecond of waiting adds to an atom's error. */
    double idleNoiseRate();

    /** What these figures leave out, as sentences. */
    List<String> assumptions();
  }

  /** The travel between a machine's zones, which are numbered from 0. */
  interface Floor {
    /** Stands for whichever zone is farthest. */
    int ANYWHERE = -1;

    /** From one zone to the door of another, or back. Only the travelling block is busy. */
    double approach(int from, int to);

    /** From the door into the zone, one layer of gates, and out again. */
    default double visit() {
      return visit(trip());
    }

    /** The same for a block that comes that way. With few AODs it must make it more than once. */
    double visit(Transit approach);

    /** How long so many patches take to come off the streets and into the blocks of a port. */
    double receiving(int patches);

    /** A mask's trip to the ancilla beside it: there, one layer of gates, and back. */
    double hop();

    /** The longest way to a door among the ordinary zones. */
    Transit trip();

    /** The mean of a figure over the ways that ancillas make to those doors. */
    double meanOfTrips(ToDoubleFunction<Transit> figure);

    /** The longest way of a port's ancilla from a long zone to its strip, or else {@link #trip}. */
    Transit crossing();

    /** The failures that their journeys add to the ancillas of one use of a port. */
    default double failures(BlockCosts.Travellers ancillas) {
      return meanOfTrips(trip -> trip.failures(ancillas.visiting()))
          + crossing().failures(ancillas.joining());
    }
  }

  /** A machine on the floor, with all that feeds it. */
  interface Layout {
    FloorPlan plan();

    Footprint footprint();

    /**
     * The AODs that it adds to a floor whose parts take turns, which may be a fraction of a bank.
     */
    double shareOfAods();

    /** How many fields of an AOD its area fills. It is 0 if their reach has no limit. */
    double fields();

    /**
     * The longest journey of a state from the feeder with that number, with its wait for others.
     */
    Transit delivery(int feeder);

    /**
     * The longest journey of a patch between a memory's port and the edge of its patches' floor.
     */
    Transit transfer();
  }
}
