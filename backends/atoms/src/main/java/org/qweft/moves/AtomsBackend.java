package org.qweft.moves;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MovePlanner;

/** The floor plan and every move, as JSON. */
@Component
public final class AtomsBackend implements Backend {
  private static final int VERSION = 3;
  private static final Property<Integer> MAX_INSTRUCTIONS =
      Property.count(
          "qweft.atoms.max-instructions",
          "50000",
          1,
          "the most instructions of one machine that moves are planned for");

  private final MovePlanner planner;

  @Activate
  public AtomsBackend(@Reference MovePlanner planner) {
    this.planner = planner;
  }

  @Override
  public String name() {
    return "atoms";
  }

  @Override
  public String description() {
    return "the floor plan and the timed moves of the atoms, as JSON";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(MAX_INSTRUCTIONS);
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Settings settings = request.provenance().settings();
    int limit = settings.get(MAX_INSTRUCTIONS);
    Timetable timetable = request.timetable().apply(limit);
    if (!isWhole(timetable)) {
      throw new LimitException(
          0,
          "the schedule unrolls to more than "
              + limit
              + " instructions: raise "
              + MAX_INSTRUCTIONS.key());
    }
    MovePlan plan = planner.plan(timetable, settings);
    Map<String, Object> root = new LinkedHashMap<>();
    root.put("format", "qweft-atoms");
    root.put("version", VERSION);
    root.put(
        "provenance",
        new TreeMap<>(
            Map.of(
                "version",
                request.provenance().version(),
                "inputSha256",
                request.provenance().inputSha256(),
                "properties",
                settings.values())));
    root.put("rules", plan.rules());
    root.put("banks", plan.banks());
    root.put("machines", plan.machines());
    Writer out = outputs.open("moves.json");
    JsonMapper.builder()
        .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
        .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
        .build()
        .writeValue(out, root);
    out.write('\n');
  }

  private static boolean isWhole(Timetable timetable) {
    return timetable.whole()
        && timetable.feeders().stream().allMatch(feeder -> isWhole(feeder.timetable()));
  }
}
