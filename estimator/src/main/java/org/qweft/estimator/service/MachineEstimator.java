package org.qweft.estimator.service;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Services;
import org.qweft.machine.BlockPrices;
import org.qweft.machine.Machine;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/** Searches the designs of every installed machine, and gives the estimate of the best. */
@Component
public final class MachineEstimator implements Estimator {
  private static final String AUTO = "auto";

  @Override
  public String name() {
    return "hgp";
  }

  @Override
  public List<Property<?>> properties() {
    return Options.ALL;
  }

  @Override
  public Prepared prepare(Program program) {
    Map<Integer, Forms> byInlining = new ConcurrentHashMap<>();
    return Explainer.around(
        (given, services) -> {
          Settings settings = withoutAlias(given);
          Goal goal = Goal.of(settings);
          Forms forms =
              byInlining.computeIfAbsent(
                  settings.get(Options.INLINING), gates -> new Forms(program, gates));
          String wanted = settings.get(Options.ARCHITECTURE);
          return new Comparison(
              Context.of(goal, services, forms.counts(goal)),
              forms.under(goal),
              wanted.equals(AUTO)
                  ? services.all(Machine.class).stream()
                      .filter(machine -> machine.isCandidate(goal))
                      .toList()
                  : List.of(services.named(Machine.class, wanted, Options.ARCHITECTURE.key())));
        });
  }

  /**
   * The strategy {@code patches} is another name for the memory, whose code is then the stores'.
   */
  private static Settings withoutAlias(Settings settings) {
    if (!settings.get(Options.STRATEGY).equals("patches")) {
      return settings;
    }
    Map<String, String> values = new HashMap<>(settings.values());
    values.put(Options.STRATEGY.key(), AUTO);
    values.put(Options.ARCHITECTURE.key(), Architecture.MEMORY);
    if (!settings.get(Options.CODE).equals(AUTO)) {
      values.put(Options.MEMORY_CODE.key(), settings.get(Options.CODE));
      values.put(Options.CODE.key(), AUTO);
    }
    return new Settings(values);
  }

  @Override
  public Prepared prepare(Compiled compiled) {
    SavedSchedule saved = new SavedSchedule(compiled);
    String own = compiled.schedule().architecture().name();
    return Explainer.around(
        (settings, services) -> {
          if (!List.of(AUTO, own).contains(settings.get(Options.ARCHITECTURE))) {
            throw new InputException(Options.ARCHITECTURE.key(), saved.onlyForItsOwn());
          }
          return new Comparison(
              Context.of(Goal.of(settings), services, compiled.logicalCounts()),
              List.of(saved),
              List.of(services.named(Machine.class, own, "the schedule's architecture")));
        });
  }

  @Override
  public List<BlockCost> blocks(Settings settings, Services services) {
    Context context = Context.of(Goal.of(settings), services, LogicalCounts.NONE);
    BlockPrices prices = services.first(BlockPrices.class);
    return services.first(CodeCatalogue.class).catalogue().stream()
        .map(code -> prices.price(code, context))
        .toList();
  }
}
