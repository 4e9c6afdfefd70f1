package org.qweft.moves;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MovePlanner;

/** The start of the processor's moves, for the MQT's visualiser NAViz. */
@Component
public final class NavizBackend implements Backend {
  private static final Property<Integer> MAX_LINES =
      Property.count(
          "qweft.naviz.max-lines",
          "500000",
          1,
          "NAViz moves each atom on a line of its own; its file ends after about this many");

  /** An instruction takes at least about this many lines. */
  private static final int LINES_EACH = 200;

  private final MovePlanner planner;

  @Activate
  public NavizBackend(@Reference MovePlanner planner) {
    this.planner = planner;
  }

  @Override
  public String name() {
    return "naviz";
  }

  @Override
  public String description() {
    return "the atoms' moves and their machine, for NAViz";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(MAX_LINES);
  }

  @Override
  public Map<String, String> defaults() {
    return MovePlanner.DEFAULTS;
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Settings settings = request.provenance().settings();
    int limit = settings.get(MAX_LINES);
    Timetable all = request.timetable().apply(0);
    MovePlan plan =
        planner.plan(all.withIdleFactories(all.run()), settings, limit / LINES_EACH + 1);
    NavizScript script = new NavizScript(plan);
    boolean whole = script.play(limit) && plan.whole();
    Writer moves = outputs.open("moves.naviz");
    moves.write(
        "// qweft-naviz, version 1: "
            + (whole ? "the whole run" : "the start of the run")
            + ", without readouts and factories\n#target qweft\n");
    script.writeMoves(moves);
    script.writeMachine(outputs.open("qweft.namachine"));
  }
}
