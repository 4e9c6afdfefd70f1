package org.qweft.api.service;

import java.util.Map;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.MovePlan;

/** Turns a timetable into the moves of atoms. */
public interface MovePlanner extends Service {
  Property<Integer> MAX_INSTRUCTIONS =
      Property.count(
          "qweft.atoms.max-instructions",
          "2000000",
          1,
          "the most instructions in the rolled plan of one machine's moves");

  /**
   * What a backend that plans moves should give as its {@link Backend#defaults}: atoms can run a
   * rotation only as gates.
   */
  Map<String, String> DEFAULTS = Map.of("qweft.synthesis.method", "ross-selinger");

  /** The plan of about so many instructions of each machine. */
  MovePlan plan(Timetable timetable, Settings settings, int limit);

  /** The plan of the whole run. One that is too long is refused. */
  default MovePlan plan(Backend.Request request) {
    Settings settings = request.provenance().settings();
    int limit = settings.get(MAX_INSTRUCTIONS);
    MovePlan plan = plan(request.timetable().apply(0), settings, limit);
    if (!plan.whole()) {
      throw new LimitException(
          0, "the plan has more than " + limit + " instructions: raise " + MAX_INSTRUCTIONS.key());
    }
    return plan;
  }
}
