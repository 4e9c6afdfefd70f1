package org.qweft.simulator;

import java.util.List;
import java.util.SortedMap;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Parallel;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Simulator;

/**
 * Executes a schedule's own instructions on logical cells, with ideal magic states and no noise.
 */
@Component
public final class TableauSimulator implements Simulator {

  static final Property<Integer> MAX_TERMS =
      Property.count(
          "qweft.simulator.max-terms",
          "262144",
          1,
          "the most terms in the superposition of one entangled group");
  static final Property<Integer> MAX_STEPS =
      Property.count("qweft.simulator.max-steps", "50000000", 1, "the most steps in one shot");

  @Override
  public String name() {
    return "simulator";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(MAX_TERMS, MAX_STEPS);
  }

  @Override
  public SortedMap<String, Long> run(Schedule schedule, long shots, long seed, Settings settings) {

    int maxTerms = settings.get(MAX_TERMS);
    int maxSteps = settings.get(MAX_STEPS);
    return Parallel.countShots(
        shots,
        seed,
        random -> new Shot(schedule, new QuantumState(random, maxTerms), maxSteps).run());
  }
}
