package org.qweft.estimator.result;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qweft.api.Parallel;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.ErrorModel;
import org.qweft.estimator.search.Search;
import org.qweft.estimator.search.Winner;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;

/**
 * Says how much an estimate depends on its error model: how its design fares at each edge of the
 * fit's confidence band, and which design each edge and each other model needs.
 */
final class ErrorRange {
  private ErrorRange() {}

  /** There is none unless the model is a fit, with a band for the code that idle qubits lie in. */
  static Optional<Uncertainty> of(Context context, Search search, Winner winner) {
    BlockCode code = winner.design().point().code();
    boolean isPatches = List.of(Sector.PATCHES, Sector.PATCH_BLOCKS).contains(code.family());
    return context
        .errors()
        .fit()
        .filter(any -> !isPatches || context.surface().isMeasured())
        .flatMap(fit -> fit.reach().apply(code).map(own -> of(context, fit, own, search, winner)));
  }

  private static Uncertainty of(
      Context context,
      ErrorModel.Fit fit,
      Uncertainty.Sampled reach,
      Search search,
      Winner winner) {
    Settings settings = context.goal().settings();
    BlockCode code = winner.design().point().code();
    List<ErrorModel> others =
        context.services().all(ErrorModel.class).stream()
            .filter(model -> !model.name().equals(settings.get(Options.ERROR_MODEL)))
            .filter(model -> Codes.knows(model.rates(settings), code))
            .toList();
    List<Context> all =
        Stream.concat(
                Stream.of(fit.best(), fit.worst()),
                others.stream().map(model -> model.rates(settings)))
            .map(context::under)
            .toList();
    List<Optional<Estimate.Point>> designs =
        Parallel.map(all, other -> search.under(other, winner).map(Replayed::point));
    Map<String, Optional<Estimate.Point>> byModel = new TreeMap<>();
    for (int i = 0; i < others.size(); i++) {
      byModel.put(others.get(i).name(), designs.get(2 + i));
    }
    return new Uncertainty(
        reach,
        winner.design().errorRate(),
        designs.get(0),
        designs.get(1),
        Optional.of(
            new Uncertainty.Errors(
                Math.min(1, winner.design().errorUnder(all.get(0))),
                Math.min(1, winner.design().errorUnder(all.get(1))))),
        Collections.unmodifiableMap(byModel));
  }
}
