package org.qweft.estimator.patches;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.MagicState;
import org.qweft.estimator.beats.PackedBeats;

/**
 * The ways to choose a factory for each kind of state that a schedule takes, at one distance. Few
 * are worth sizing: the surest, and the best in volume, in atoms and in latency. They are ranked
 * once, for all of the schedule's stores and ports.
 */
final class FactoryChoices {
  /**
   * The parts of the error that is left to the factories: all, and the less that a slow run leaves.
   */
  private static final double[] ERROR_SHARES = {1, 0.7, 0.3};

  private static final int PER_MERIT = 3;

  private final List<List<PatchFactory>> choices;
  private final double[] errors;
  private final int surest;

  /** For each merit, the choices' places from the best on. */
  private final List<int[]> rankings;

  FactoryChoices(PackedBeats packed, PatchFactories factories, int distance) {
    List<List<PatchFactory>> all = List.of(List.of());
    for (MagicState state : packed.states()) {
      List<PatchFactory> offers = factories.to(state, distance);
      all =
          all.stream()
              .flatMap(
                  chosen ->
                      offers.stream()
                          .map(offer -> Stream.concat(chosen.stream(), Stream.of(offer)).toList()))
              .toList();
    }
    choices = all;
    errors = figures(chosen -> total(packed, chosen, PatchFactory::error));
    surest =
        IntStream.range(0, errors.length)
            .reduce((a, b) -> errors[b] < errors[a] ? b : a)
            .orElse(-1);
    rankings =
        Stream.of(
                figures(chosen -> total(packed, chosen, PatchFactory::volume)),
                figures(chosen -> chosen.stream().mapToLong(PatchFactory::atoms).sum()),
                figures(
                    chosen -> chosen.stream().mapToDouble(PatchFactory::latency).max().orElse(0)))
            .map(FactoryChoices::ranking)
            .toList();
  }

  /** Those to size, where the rest of the machine leaves that much of the error budget. */
  List<List<PatchFactory>> within(double error) {
    BitSet kept = new BitSet();
    if (surest >= 0) {
      kept.set(surest);
    }
    for (double share : ERROR_SHARES) {
      for (int[] ranking : rankings) {
        for (int i = 0, found = 0; i < ranking.length && found < PER_MERIT; i++) {
          if (errors[ranking[i]] <= share * error) {
            kept.set(ranking[i]);
            found++;
          }
        }
      }
    }
    return kept.stream().mapToObj(choices::get).toList();
  }

  /** A figure of one state, summed over all that the run takes. */
  static double total(
      PackedBeats packed, List<PatchFactory> chosen, ToDoubleFunction<PatchFactory> figure) {
    double sum = 0;
    for (PatchFactory factory : chosen) {
      sum += packed.count(factory.state()) * figure.applyAsDouble(factory);
    }
    return sum;
  }

  private double[] figures(ToDoubleFunction<List<PatchFactory>> figure) {
    return choices.stream().mapToDouble(figure).toArray();
  }

  private static int[] ranking(double[] figures) {
    return IntStream.range(0, figures.length)
        .boxed()
        .sorted(Comparator.comparingDouble(place -> figures[place]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
