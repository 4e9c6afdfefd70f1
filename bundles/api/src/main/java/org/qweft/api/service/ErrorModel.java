package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.stores.StoreCode;

/** Says how often an HGP block fails. */
public interface ErrorModel extends Service {
  Rates rates(Settings settings);

  /** The model under one request's settings. */
  interface Rates {
    /** The physical error rate from which a larger code like this one no longer helps. */
    double threshold(Code code);

    /** How often surface-code patches fail under the same noise, if that was measured. */
    default Optional<Patches> patches() {
      return Optional.empty();
    }

    /**
     * How often a store of another family fails, if the model knows that very code, or is a formula
     * for any.
     */
    default Optional<Store> store(StoreCode code) {
      return Optional.empty();
    }

    /** The probability that a block fails in one syndrome round. */
    double failurePerRound(Code code, double errorRate);

    /** What the figures for this code and error rate rest on, as sentences. */
    List<String> basis(Code code, double errorRate);

    /**
     * How much of a round's idle noise counts towards the error rate: unless measured, one gate
     * layer's share.
     */
    default double idleWeight(Code code) {
      return 1.0 / code.shape().layers();
    }

    /**
     * The weight w for which a block that loses a share l of its atoms in each round fails as it
     * would at the error rate p + w l. Unless that was measured, a loss counts as idle noise.
     */
    default OptionalDouble blockErasureWeight() {
      return OptionalDouble.empty();
    }

    /** The same weight for single patches, if it was measured. */
    default OptionalDouble patchErasureWeight() {
      return OptionalDouble.empty();
    }

    /** How many times as often as a plain block an ancilla or a mask fails. */
    default double gppmFactor() {
      return 1;
    }

    /** What a transversal CNOT adds to its blocks' failures, in rounds of one block. */
    default double cnotRounds() {
      return 0;
    }

    /** An injected state's error, over p times the logical weight. */
    default double injectionFactor() {
      return 3;
    }

    /** What a fit was measured on, and how sure it is. */
    default Optional<Fit> fit() {
      return Optional.empty();
    }
  }

  /**
   * A patch fails with prefactor x (p / threshold)^h in a cycle of d plain rounds, where h is d/2,
   * rounded up.
   *
   * @param fold an S or an H
   * @param largestDistance of the samples, or 0 if there are none
   * @param leastFailures the rarest failures in a cycle that the samples show
   */
  record Patches(
      double prefactor,
      double threshold,
      Gate cnot,
      Gate fold,
      int largestDistance,
      double leastFailures) {
    /** A round with the gate fails as factor x growth^h plain rounds do, or as so many cycles. */
    public record Gate(double factor, double growth, boolean inCycles) {
      /** The plain rounds that fail as often. A gate never makes its round safer. */
      public double rounds(int distance) {
        double multiple = factor * Math.pow(growth, Math.ceil(distance / 2.0));
        return Math.max(1, inCycles ? distance * multiple : multiple);
      }
    }
  }

  /**
   * The model at the two ends of its 95% confidence band.
   *
   * @param reach is empty for a code that has no band
   */
  record Fit(Function<BlockCode, Optional<Uncertainty.Sampled>> reach, Rates best, Rates worst) {}

  /** By the error rate: one code's failures in a round, and what they rest on, as sentences. */
  record Store(DoubleUnaryOperator failurePerRound, DoubleFunction<List<String>> basis) {}
}
