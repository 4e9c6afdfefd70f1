package org.qweft.estimator.service;

import java.util.Optional;
import org.qweft.api.Memo;
import org.qweft.machine.Compilation;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;

/** The compilations of one input, each made once for all the settings that give the same. */
final class Compilations {
  /** The packed steps that are kept, at about 30 bytes each. */
  private static final int KEPT_STEPS = 12_000_000;

  /** What a compilation is taken to weigh beside its steps, which bounds their number too. */
  private static final int LEAST_STEPS = 20_000;

  private record Key(Record plan, boolean isSampled) {}

  private final Memo<Key, Optional<Compilation>> kept =
      new Memo<>(
          KEPT_STEPS,
          own ->
              (int) Math.min(KEPT_STEPS / 2, LEAST_STEPS + own.map(Compilation::size).orElse(0L)));

  Optional<Compilation> of(Plan plan, Optional<Sample> sample) {
    return kept.get(new Key(plan.key(), sample.isPresent()), key -> plan.compile(sample));
  }
}
