package org.qweft.atoms;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Preset;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.service.HardwareModel;

/** An array of neutral atoms that acousto-optic deflectors (AODs) rearrange. */
@Component
public final class NeutralAtoms implements HardwareModel {
  static final Property<Preset> PROFILE =
      Preset.choice(
          "qweft.hardware.profile",
          "sets the other hardware properties: default, today, optimistic, or ideal-moves, which has no top speed, reach, transfer error or loss",
          "qweft.hardware.",
          List.of(
              Map.entry("default", Map.of()),
              Map.entry(
                  "today",
                  Map.of(
                      "error-rate",
                      "3e-3",
                      "coherence-time",
                      "1.5",
                      "transfer-time",
                      "150",
                      "gate-time",
                      "0.27",
                      "transfer-error",
                      "1e-3",
                      "loss-rate",
                      "1e-3",
                      "reload-time",
                      "500",
                      "top-speed",
                      "0.5",
                      "aod-reach",
                      "0.5")),
              Map.entry(
                  "optimistic",
                  Map.of(
                      "error-rate",
                      "1e-4",
                      "coherence-time",
                      "100",
                      "acceleration",
                      "22000",
                      "transfer-time",
                      "15",
                      "readout-time",
                      "100",
                      "decoding-time",
                      "100",
                      "top-speed",
                      "5",
                      "aod-reach",
                      "5",
                      "transfer-error",
                      "2e-5",
                      "loss-rate",
                      "2e-5")),
              Map.entry(
                  "ideal-moves",
                  Map.of(
                      "top-speed",
                      "0",
                      "aod-reach",
                      "0",
                      "transfer-error",
                      "0",
                      "loss-rate",
                      "0"))));
  static final Property<Double> ERROR_RATE =
      Property.probability("qweft.hardware.error-rate", "1e-3", "the physical error rate p");
  static final Property<Double> COHERENCE =
      Property.positive(
          "qweft.hardware.coherence-time",
          "10",
          "s",
          "an atom that waits for a time t is depolarised with probability t over this");
  static final Property<Double> SPACING =
      Property.positive(
          "qweft.hardware.site-spacing", "12", "um", "the distance between two neighbouring traps");
  static final Property<Double> ACCELERATION =
      Property.positive(
          "qweft.hardware.acceleration",
          "5500",
          "m/s^2",
          "the acceleration a of a moving atom: below the top speed, a move over the distance L takes 2 sqrt(L/a)");
  static final Property<Double> TOP_SPEED =
      Property.nonNegative(
          "qweft.hardware.top-speed",
          "2.5",
          "m/s",
          "the fastest that an atom moves; 0 for no limit");
  static final Property<Double> REACH =
      Property.nonNegative(
          "qweft.hardware.aod-reach",
          "2.5",
          "mm",
          "the side of the square field within which one AOD moves atoms; 0 for no limit");
  static final Property<Double> TRANSFER =
      Property.nonNegative(
          "qweft.hardware.transfer-time",
          "100",
          "us",
          "the time to pick an atom up from its trap, or to set it down");
  static final Property<Double> ROUND =
      Property.nonNegative(
          "qweft.hardware.round-time",
          "0",
          "us",
          "a what-if: every code's syndrome round takes this long; 0 for the time of its planned moves");
  static final Property<Double> GATE =
      Property.nonNegative(
          "qweft.hardware.gate-time", "1", "us", "the time of one layer of two-qubit gates");
  static final Property<Double> READOUT =
      Property.nonNegative("qweft.hardware.readout-time", "500", "us", "the time to measure atoms");
  static final Property<Double> DECODING =
      Property.nonNegative(
          "qweft.hardware.decoding-time",
          "500",
          "us",
          "the time from a readout until its decoded outcome can be used");
  static final Property<Double> DECODING_PER_QUBIT =
      Property.nonNegative(
          "qweft.hardware.decoding-time-per-qubit",
          "0",
          "us",
          "more decoding time for each data qubit of the block");
  static final Property<Double> TRANSFER_ERROR =
      Property.probability(
          "qweft.hardware.transfer-error",
          "2e-4",
          "the error of an atom in one pick-up or drop-off, beyond p");
  static final Property<Double> LOSS =
      Property.probability(
          "qweft.hardware.loss-rate",
          "2e-4",
          "the chance of losing an atom in a round, counted as an erasure");
  static final Property<Double> RELOAD =
      Property.nonNegative(
          "qweft.hardware.reload-time",
          "0",
          "us",
          "the time that replacing lost atoms adds to each round");
  static final Property<Double> REFILL =
      Property.nonNegative(
          "qweft.hardware.refill-time",
          "0.1",
          "s",
          "the time between two refills of the reservoir of spare atoms");
  static final Property<Double> MIN_SPACING =
      Property.positive(
          "qweft.hardware.min-spacing",
          "2",
          "um",
          "the least distance between two atoms, or two lines of an AOD");
  static final Property<Integer> AODS =
      Property.count(
          "qweft.hardware.aods-per-block",
          "2",
          1,
          "the acousto-optic deflectors (AODs) that move a block's atoms; with 1, the X and Z checks take turns; more than 2 are not used");
  static final Property<Integer> BLOCKS_PER_AOD =
      Property.count(
          "qweft.hardware.blocks-per-aod", "1", 1, "HGP blocks that take turns with the same AODs");

  @Override
  public String name() {
    return "neutral-atom";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(
        PROFILE,
        ERROR_RATE,
        COHERENCE,
        SPACING,
        ACCELERATION,
        TOP_SPEED,
        REACH,
        TRANSFER,
        ROUND,
        GATE,
        READOUT,
        DECODING,
        DECODING_PER_QUBIT,
        TRANSFER_ERROR,
        LOSS,
        RELOAD,
        REFILL,
        MIN_SPACING,
        AODS,
        BLOCKS_PER_AOD);
  }

  @Override
  public Machine machine(Settings settings) {
    return new AtomArray(settings);
  }

  @Override
  public Map<String, String> improvements(Settings settings) {
    Map<String, String> all = new TreeMap<>();
    for (Property<Double> lower :
        List.of(ERROR_RATE, TRANSFER_ERROR, LOSS, TRANSFER, READOUT, DECODING, RELOAD)) {
      all.put(lower.key(), String.valueOf(settings.get(lower) / 2));
    }
    for (Property<Double> higher : List.of(COHERENCE, TOP_SPEED, REACH, ACCELERATION)) {
      all.put(higher.key(), String.valueOf(settings.get(higher) * 2));
    }
    // These have no limit or no cost as it is.
    all.values().removeIf("0.0"::equals);
    return all;
  }

  @Override
  public Map<String, String> levers(Settings settings) {
    Map<String, String> all = improvements(settings);
    for (Property<Double> lower :
        List.of(GATE, DECODING_PER_QUBIT, REFILL, ROUND, SPACING, MIN_SPACING)) {
      if (settings.get(lower) > 0) {
        all.put(lower.key(), String.valueOf(settings.get(lower) / 2));
      }
    }
    if (settings.get(AODS) == 1) {
      all.put(AODS.key(), "2");
    }
    if (settings.get(BLOCKS_PER_AOD) > 1) {
      all.put(BLOCKS_PER_AOD.key(), String.valueOf(settings.get(BLOCKS_PER_AOD) / 2));
    }
    return all;
  }
}
