package org.qweft.estimator.errors;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Quantities;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.machine.context.Caveats;

/**
 * What {@code qweft calibrate} measured. A code that was sampled has a curve of its own, and any
 * other follows the law of its family.
 */
record Calibration(Calibration.Data data, Edge edge) implements ErrorModel.Rates {
  /**
   * A file that has been checked.
   *
   * @param source the name of the file that the laws are from, and that of its decoder
   * @param laws by the check weight that each begins at
   * @param files those that a factor is sought in, in order
   */
  record Data(
      String source,
      List<FamilyLaw> laws,
      Map<String, SampledCode> sampled,
      Optional<SampledPatches> patches,
      List<CalibrationFile> files) {}

  static Calibration read(Source source) {
    return read(source, Optional::empty);
  }

  /**
   * What the file has not measured comes from {@code shipped}, and so do the laws if it only adds
   * curves: for fewer codes, with the same decoder. A file of version 1 or 2 that has a law stands
   * alone, so that it gives the rates that it always did.
   */
  static Calibration read(Source source, Supplier<Optional<Calibration>> shipped) {
    CalibrationFile file = CalibrationFile.read(source);
    Map<String, SampledCode> sampled = new HashMap<>();
    sampled.putAll(SampledCode.of(source, file, "/curves", file.curves()));
    sampled.putAll(SampledCode.of(source, file, "/stores", file.stores()));
    List<CalibrationFile.Law> stated = Objects.requireNonNullElse(file.laws(), List.of());
    List<FamilyLaw> laws =
        file.memory() != null
            ? List.of(FamilyLaw.read(source, file, "/memory", file.memory()))
            : IntStream.range(0, stated.size())
                .mapToObj(i -> FamilyLaw.read(source, file, "/laws/" + i, stated.get(i)))
                .sorted(Comparator.comparingDouble(law -> law.stated().fromCheckWeight()))
                .toList();
    Optional<Data> base =
        file.memory() == null ? shipped.get().map(Calibration::data) : Optional.empty();
    if (laws.isEmpty() && (base.isEmpty() || sampled.isEmpty())) {
      throw source.error(0, "the calibration has no law and no curve");
    }
    boolean keepsShippedLaws =
        base.isPresent()
            && (laws.isEmpty()
                || (file.decoderName().equals(base.get().files().get(0).decoderName())
                    && codes(laws) <= sampled.size()
                    && codes(laws) < codes(base.get().laws())));
    List<CalibrationFile> files = new ArrayList<>(List.of(file));
    base.ifPresent(
        own -> {
          own.sampled().forEach(sampled::putIfAbsent);
          files.addAll(own.files());
        });
    return new Calibration(
        new Data(
            keepsShippedLaws
                ? base.orElseThrow().source()
                : source.name() + ": " + file.decoderName(),
            keepsShippedLaws ? base.orElseThrow().laws() : laws,
            sampled,
            SampledPatches.read(source, file).or(() -> base.flatMap(Data::patches)),
            files),
        Edge.PRICE);
  }

  private static int codes(List<FamilyLaw> laws) {
    return laws.stream()
        .map(law -> law.stated().codes())
        .filter(Objects::nonNull)
        .mapToInt(List::size)
        .sum();
  }

  private FamilyLaw law(Code code) {
    FamilyLaw found = data.laws().get(0);
    for (FamilyLaw law : data.laws()) {
      found = code.checkWeight() >= law.stated().fromCheckWeight() ? law : found;
    }
    return found;
  }

  @Override
  public double threshold(Code code) {
    return law(code).threshold(code);
  }

  @Override
  public Optional<ErrorModel.Patches> patches() {
    return data.patches().map(own -> edge.of(own.best(), own.price(), own.worst()));
  }

  @Override
  public double failurePerRound(Code code, double errorRate) {
    SampledCode own = data.sampled().get(code.definition());
    return own != null
        ? own.failurePerRound(errorRate, edge)
        : errorRate == 0 ? 0 : law(code).failurePerRound(code, errorRate, edge);
  }

  @Override
  public Optional<ErrorModel.Store> store(StoreCode code) {
    return Optional.ofNullable(data.sampled().get(code.definition()))
        .map(
            own ->
                new ErrorModel.Store(
                    errorRate -> own.failurePerRound(errorRate, edge),
                    errorRate -> own.basis(code, errorRate)));
  }

  @Override
  public double idleWeight(Code code) {
    return Math.max(
        0, factor(CalibrationFile::idleWeight, ErrorModel.Rates.super.idleWeight(code)));
  }

  @Override
  public OptionalDouble blockErasureWeight() {
    return weight(CalibrationFile::blockErasureWeight);
  }

  @Override
  public OptionalDouble patchErasureWeight() {
    return weight(CalibrationFile::patchErasureWeight);
  }

  private OptionalDouble weight(
      Function<CalibrationFile, CalibrationFile.@Nullable Measured> figure) {
    double weight = factor(figure, Double.NaN);
    return Double.isNaN(weight) ? OptionalDouble.empty() : OptionalDouble.of(Math.max(0, weight));
  }

  /**
   * Only small codes were sampled, so a gadget that did better than plain blocks gets no credit.
   */
  @Override
  public double gppmFactor() {
    return Math.max(1, factor(CalibrationFile::gppmFactor, 1));
  }

  @Override
  public double cnotRounds() {
    return Math.max(0, factor(CalibrationFile::cnotRounds, 0));
  }

  @Override
  public double injectionFactor() {
    return Math.max(
        0, factor(CalibrationFile::injectionFactor, ErrorModel.Rates.super.injectionFactor()));
  }

  private double factor(
      Function<CalibrationFile, CalibrationFile.@Nullable Measured> figure, double unmeasured) {
    double value = unmeasured;
    for (int i = data.files().size() - 1; i >= 0; i--) {
      value = CalibrationFile.value(figure.apply(data.files().get(i)), value);
    }
    return value;
  }

  @Override
  public Optional<ErrorModel.Fit> fit() {
    return Optional.of(
        new ErrorModel.Fit(
            this::reach, new Calibration(data, Edge.BEST), new Calibration(data, Edge.WORST)));
  }

  private Optional<Uncertainty.Sampled> reach(BlockCode code) {
    if (code instanceof StoreCode store) {
      return ownReach(code, store.definition());
    } else if (code instanceof Code product && !product.isPatches()) {
      CalibrationFile.Law law = law(product).stated();
      return ownReach(code, product.definition())
          .or(
              () ->
                  Optional.of(
                      new Uncertainty.Sampled(
                          law.largestDistance(),
                          law.lowestErrorRate(),
                          law.highestErrorRate(),
                          false)));
    }
    return data.patches()
        .filter(own -> !own.best().equals(own.worst()))
        .map(SampledPatches::reach)
        .map(
            own ->
                new Uncertainty.Sampled(
                    own.largestDistance(),
                    own.lowestErrorRate(),
                    own.highestErrorRate(),
                    code.d() <= own.largestDistance()));
  }

  private Optional<Uncertainty.Sampled> ownReach(BlockCode code, String definition) {
    return Optional.ofNullable(data.sampled().get(definition))
        .map(own -> new Uncertainty.Sampled(code.d(), own.lowest(), own.highest(), true));
  }

  @Override
  public List<String> basis(Code code, double errorRate) {
    SampledCode own = data.sampled().get(code.definition());
    if (own != null) {
      return own.basis(code, errorRate);
    }
    CalibrationFile.Law law = law(code).stated();
    List<String> beyond = new ArrayList<>();
    if (code.d() > law.largestDistance()) {
      beyond.add(
          "d = %d is %s times the largest sampled"
              .formatted(code.d(), Quantities.brief((double) code.d() / law.largestDistance())));
    }
    if (code.k() > law.largestK()) {
      beyond.add("k is above the sampled " + law.largestK());
    }
    if (errorRate < law.lowestErrorRate() || errorRate > law.highestErrorRate()) {
      beyond.add("p with idling, " + Quantities.brief(errorRate) + ", is out of that range");
    }
    double failures = failurePerRound(code, errorRate);
    if (failures > 0 && failures < law.leastFailures()) {
      beyond.add(Caveats.belowSamples(failures, law.leastFailures(), "a round"));
    }
    String fitted =
        "%s is not sampled, but priced %sby %s, d up to %d, p %s to %s."
            .formatted(
                code,
                law(code).quantiles().price() > 0 ? "as a poor code of its kind " : "",
                data.source(),
                law.largestDistance(),
                Quantities.brief(law.lowestErrorRate()),
                Quantities.brief(law.highestErrorRate()));
    return beyond.isEmpty()
        ? List.of(fitted)
        : List.of(fitted, "Extrapolation: " + String.join("; ", beyond) + ".");
  }
}
