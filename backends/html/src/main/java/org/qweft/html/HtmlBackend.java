package org.qweft.html;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.moves.Move;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MovePlanner;

/**
 * One page that needs no network. It draws only some stretches of the schedule, so its size is
 * bounded.
 */
@Component
public final class HtmlBackend implements Backend {

  private static final int SITES = 12;
  private static final int LONGEST_LINE = 200;
  private static final Pattern SLOT = Pattern.compile("\\{\\{([\\w./]+)}}");

  private final MovePlanner planner;
  private final Backend json;

  @Activate
  public HtmlBackend(
      @Reference MovePlanner planner,
      @Reference(target = "(component.name=org.qweft.report.JsonReport)") Backend json) {
    this.planner = planner;
    this.json = json;
  }

  @Override
  public String name() {
    return "html";
  }

  @Override
  public String description() {
    return "the estimate and its schedule, as one web page";
  }

  @Override
  public boolean showsDetails() {
    return true;
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    String page = page(data(request));
    outputs.open("report.html").write(page);
  }

  /** The page with its scripts, and with that data for them. */
  static String page(Map<String, Object> data) throws IOException {
    // With no "<" in it, a user's name cannot end the script element that holds the data.
    String json = new ObjectMapper().writeValueAsString(data).replace("<", "\\u003c");
    return SLOT.matcher(resource("page.html"))
        .replaceAll(
            slot ->
                Matcher.quoteReplacement(
                    slot.group(1).equals("data") ? json : resource(slot.group(1))));
  }

  private Map<String, Object> data(Request request) throws IOException {
    StringWriter text = new StringWriter();
    json.write(request, name -> text);
    Estimate estimate = request.estimate();
    Timetable timetable = request.timetable().apply(0);
    Map<String, Object> data = new LinkedHashMap<>();
    JsonNode report = new ObjectMapper().readTree(text.toString());
    // A page is passed on, and must not tell where its program lay.
    report.withObject("/provenance").put("input", new File(request.provenance().input()).getName());
    data.put("estimate", report);

    Timelines timelines = new Timelines(timetable, estimate.design().ancillaFactories());
    data.put("timelines", timelines.of(estimate.calls()));
    data.put("shares", List.of(estimate.qubits(), estimate.runtime(), estimate.errors()));
    data.put("baselines", estimate.baselines());
    data.put(
        "sites",
        estimate.sites().stream()
            .sorted(Comparator.comparingDouble(cost -> -cost.nanos()))
            .limit(SITES)
            .toList());
    data.put(
        "source",
        Stream.concat(
                timelines.lines().stream(),
                estimate.sites().stream()
                    .sorted(Comparator.comparingDouble(cost -> -cost.nanos()))
                    .limit(SITES)
                    .map(cost -> cost.site().line()))
            .distinct()
            .collect(
                Collectors.toMap(
                    line -> line,
                    line -> shortened(request.sourceLine().apply(line).strip()),
                    (a, b) -> a,
                    TreeMap::new)));
    data.put("side", timetable.code().grid().rows());
    data.put("store", estimate.design().home().code().grid());
    data.put("roundOf", timetable.code().parameters());
    data.put(
        "floor",
        planner.plan(
            timetable.withIdleFactories(Rolled.of(Schedule.EMPTY, List.of())),
            request.provenance().settings(),
            0));
    data.put("round", round(timetable, request.provenance().settings()));
    return data;
  }

  private static String shortened(String line) {
    return line.length() <= LONGEST_LINE ? line : line.substring(0, LONGEST_LINE) + "...";
  }

  /** A block's loading and its round. There are none if the hardware's settings allow no plan. */
  private List<List<Move>> round(Timetable machine, Settings settings) {
    Timetable.Entry prepare =
        new Timetable.Entry(new Step.Prepare(0, Basis.Z, Site.NONE), 0, 0, List.of(0), -1);
    List<Timetable.Entry> entries =
        machine.beats().isEmpty()
            ? List.of(prepare)
            : List.of(
                prepare, new Timetable.Entry(new Step.Round(1, Site.NONE), 0, 0, List.of(), -1));
    FloorPlan floor =
        new FloorPlan(
            machine.floor().rooms().stream()
                .filter(room -> room.name().equals("data"))
                .limit(1)
                .toList(),
            machine
                .beats()
                .map(beats -> new FloorPlan.Patches(1, 1, beats.distance(), 0, 0, 0, 0, 0)),
            0,
            FloorPlan.Deliveries.UNPLANNED,
            List.of());
    // The page follows each kind of check in one AOD, so they are not cut into tiles.
    Map<String, String> untiled = new HashMap<>(settings.values());
    untiled.putAll(Map.of("qweft.hardware.aod-reach", "0", "qweft.hardware.blocks-per-aod", "1"));
    if (floor.rooms().isEmpty() && floor.patches().isEmpty()) {
      return List.of();
    }
    try {
      return planner
          .plan(
              new Timetable(
                  "",
                  machine.code(),
                  machine.code(),
                  List.of("data"),
                  floor,
                  1,
                  0,
                  0,
                  entries,
                  true,
                  List.of(),
                  machine.kind() instanceof Timetable.Beats beats
                      ? new Timetable.Beats(
                          beats.distance(), beats.aods(), beats.idleInterval(), Optional.empty())
                      : Timetable.Blocks.PLAIN,
                  Rolled.of(Schedule.EMPTY, entries)),
              new Settings(untiled),
              entries.size())
          .machines()
          .get(0)
          .routines()
          .stream()
          .filter(moves -> moves.get(0).kind() != Move.Kind.RESET || moves.size() > 1)
          .toList();
    } catch (InputException e) {
      return List.of();
    }
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(HtmlBackend.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .replaceAll("(?m)^//# sourceMappingURL=.*$", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
