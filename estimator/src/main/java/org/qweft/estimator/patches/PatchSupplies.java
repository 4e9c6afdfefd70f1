package org.qweft.estimator.patches;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.MagicState;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.pricing.MagicFactory;

/** The factories of single patches that one request's machines share. */
public final class PatchSupplies {
  private final Models models;
  private final Memo<Map<MagicState, Double>, PatchFactories> offers = new Memo<>(64);

  public PatchSupplies(Models models) {
    this.models = models;
  }

  /** Whether the hardware and the installed services can price patches at all. */
  public boolean exist() {
    return models.machine() instanceof PatchHardware
        && !models.services().all(PatchCompiler.class).isEmpty();
  }

  /** For a run that takes so many states. Counts within a factor of two get the same factories. */
  PatchFactories forRun(ToDoubleFunction<MagicState> counts) {
    Map<MagicState, Double> wanted = new EnumMap<>(MagicState.class);
    for (MagicState state : PackedBeats.STATES) {
      double count = counts.applyAsDouble(state);
      if (count > 0) {
        wanted.put(state, Math.scalb(models.goal().budget(), -Math.getExponent(count)));
      }
    }
    return offers.get(
        wanted,
        key ->
            new PatchFactories(
                models,
                (PatchHardware) models.machine(),
                models.services().first(PatchCompiler.class),
                wanted));
  }

  /** The factories that could feed a magic port with patches of that distance. */
  public List<MagicFactory> toPort(
      ToDoubleFunction<MagicState> counts, MagicState state, int distance) {
    return forRun(counts).corrected(state, distance).stream()
        .<MagicFactory>map(ToPort::new)
        .toList();
  }

  private record ToPort(PatchFactory own) implements MagicFactory {
    @Override
    public MagicState state() {
      return own.state();
    }

    @Override
    public long qubits() {
      return own.atoms();
    }

    @Override
    public double period() {
      return own.period();
    }

    @Override
    public double error() {
      return own.error();
    }

    @Override
    public double firstBatch(int copies) {
      return new PatchFactory.Feed(own, copies).latency();
    }

    @Override
    public Footprint footprint(int copies) {
      return new PatchFactory.Feed(own, copies).footprint();
    }

    @Override
    public long blocks() {
      return new PatchFactory.Feed(own, 1).patches();
    }

    @Override
    public BigDecimal gppms() {
      return BigDecimal.ZERO;
    }

    @Override
    public Factory describe(int copies) {
      return new PatchFactory.Feed(own, copies).describe();
    }

    @Override
    public Stream<String> caveats() {
      return Stream.of(
          new PatchFactory.Feed(own, 1).origin().caveat(),
          "Model: a magic port fails as its blocks and patches would, and was not sampled.");
    }

    @Override
    public Optional<Timetable.Feeder> beats(int copies, int limit) {
      return new PatchFactory.Feed(own, copies).timetable(limit);
    }
  }
}
