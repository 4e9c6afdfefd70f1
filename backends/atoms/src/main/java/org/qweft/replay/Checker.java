package org.qweft.replay;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.service.MoveChecker;

/** Replays a move file from the atoms' places alone. */
@Component
public final class Checker implements MoveChecker {
  private static final int VERSION = 2;
  private static final double MAX_RADIUS = 50;

  @Override
  public String name() {
    return "replay";
  }

  @Override
  public Replay check(Source moves, Listener listener) {
    MoveFile file = read(moves);
    List<MachineRun> runs = new ArrayList<>();
    for (MoveFile.Machine machine : file.machines()) {
      runs.add(new MachineRun(file.rules(), machine, runs.isEmpty() ? listener : DEAF));
      within(moves, machine, runs.get(runs.size() - 1)::run);
    }
    for (MoveFile.Machine machine : file.machines()) {
      for (int feeder : machine.feeders()) {
        within(
            moves,
            machine,
            () ->
                Illegal.unless(
                    feeder >= 0
                        && feeder < runs.size()
                        && machine.start() + EventRun.NANOSECOND
                            >= file.machines().get(feeder).start() + runs.get(feeder).end,
                    "it starts before machine " + feeder + " has a batch"));
      }
    }
    return new Replay(
        file.machines().get(0).start() + runs.get(0).end,
        runs.stream().mapToLong(run -> run.mostAtoms).sum(),
        runs.stream().mapToLong(run -> run.pulses).sum(),
        runs.stream().mapToLong(run -> run.pairs).sum());
  }

  private static void within(Source moves, MoveFile.Machine machine, Runnable check) {
    try {
      check.run();
    } catch (Illegal e) {
      throw new InputException(moves.name(), machine.name() + ": " + e.getMessage());
    }
  }

  private static MoveFile read(Source moves) {
    ObjectMapper json =
        JsonMapper.builder()
            .disable(
                DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .enable(
                DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .build();
    MoveFile file;
    try {
      file = json.readValue(moves.text(), MoveFile.class);
    } catch (JsonProcessingException e) {
      throw moves.error(
          e.getLocation() == null ? 0 : (int) Math.max(0, e.getLocation().getCharOffset()),
          "this is not a file of the atoms backend: "
              + (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()
                  ? "'"
                      + Objects.requireNonNullElse(
                          mapping.getPath().get(mapping.getPath().size() - 1).getFieldName(),
                          "an item")
                      + "' is missing or of the wrong kind"
                  : "it is not a JSON object"));
    }
    if (file == null
        || !file.format().equals("qweft-atoms")
        || file.version() < 1
        || file.version() > VERSION
        || file.machines().isEmpty()) {
      throw moves.error(0, "this is not a qweft-atoms file of version 1 to " + VERSION);
    }
    MoveFile.Rules rules = file.rules();
    if (!(rules.unit() > 0
        && rules.minSpacing() > 0
        && rules.acceleration() > 0
        && rules.interactionRadius() <= MAX_RADIUS * rules.unit())) {
      throw moves.error(
          0,
          "the unit, the spacing and the acceleration must be above 0, and the radius at most "
              + (int) MAX_RADIUS
              + " units");
    }
    return file;
  }
}
