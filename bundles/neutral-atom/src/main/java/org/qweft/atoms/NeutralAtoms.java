package org.qweft.atoms;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.service.HardwareModel;

/** An array of neutral atoms that acousto-optic deflectors (AODs) rearrange. */
@Component
public final class NeutralAtoms implements HardwareModel {
  static final Property<Double> ERROR_RATE =
      Property.probability("qweft.hardware.error-rate", "1e-3", "the physical error rate p");
  static final Property<Double> COHERENCE =
      Property.positive("qweft.hardware.coherence-time", "10", "s", "sets the idle noise");
  static final Property<Double> SPACING =
      Property.positive("qweft.hardware.site-spacing", "12", "um", "between two traps");
  static final Property<Double> ACCELERATION =
      Property.positive(
          "qweft.hardware.acceleration", "5500", "m/s^2", "a move over L takes 2 sqrt(L/a)");
  static final Property<Double> TRANSFER =
      Property.nonNegative("qweft.hardware.transfer-time", "100", "us", "one pick-up or drop-off");
  static final Property<Double> GATE =
      Property.nonNegative("qweft.hardware.gate-time", "1", "us", "one layer of two-qubit gates");
  static final Property<Double> READOUT =
      Property.nonNegative("qweft.hardware.readout-time", "500", "us", "one readout");
  static final Property<Double> DECODING =
      Property.nonNegative(
          "qweft.hardware.decoding-time",
          "500",
          "us",
          "from a readout until its outcome can be used");
  static final Property<Double> DECODING_PER_QUBIT =
      Property.nonNegative(
          "qweft.hardware.decoding-time-per-qubit",
          "0",
          "us",
          "more decoding time for each data qubit of the block");
  static final Property<Double> TRANSFER_ERROR =
      Property.probability(
          "qweft.hardware.transfer-error", "0", "the error of one pick-up or drop-off, beyond p");
  static final Property<Double> LOSS =
      Property.probability(
          "qweft.hardware.loss-rate",
          "0",
          "the chance of losing an atom in a round, counted as an error");
  static final Property<Double> RELOAD =
      Property.nonNegative(
          "qweft.hardware.reload-time", "0", "us", "added to each round for replacing lost atoms");
  static final Property<Integer> BLOCKS_PER_AOD =
      Property.count(
          "qweft.hardware.blocks-per-aod", "1", 1, "HGP blocks that take turns with one AOD");

  @Override
  public String name() {
    return "neutral-atom";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(
        ERROR_RATE,
        COHERENCE,
        SPACING,
        ACCELERATION,
        TRANSFER,
        GATE,
        READOUT,
        DECODING,
        DECODING_PER_QUBIT,
        TRANSFER_ERROR,
        LOSS,
        RELOAD,
        BLOCKS_PER_AOD);
  }

  @Override
  public Machine machine(Settings settings) {
    return new AtomArray(settings);
  }
}
