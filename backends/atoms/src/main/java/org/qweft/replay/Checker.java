package org.qweft.replay;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.service.MoveChecker;

/** Replays a move file from the atoms' places alone. */
@Component
public final class Checker implements MoveChecker {
  private static final int VERSION = 3;
  private static final double MAX_RADIUS = 50;

  private record Header(int version) {}

  @Override
  public String name() {
    return "replay";
  }

  @Override
  public Replay check(Source moves, Listener listener) {
    MoveFile file = read(moves);
    List<MoveFile.Machine> machines = file.machines();
    Banks banks = new Banks(file.banks());
    Yards[] yards = new Yards[machines.size()];
    MachineRun[] runs = new MachineRun[machines.size()];
    long[] sets = new long[machines.size()];
    Arrays.fill(sets, 1);
    for (int number = 0; number < machines.size(); number++) {
      int own = number;
      within(moves, machines.get(own), () -> yards[own] = new Yards(file, own, runs, sets));
    }
    // A factory is replayed before its user, who takes the atoms that it leaves.
    for (int number = machines.size() - 1; number >= 0; number--) {
      runs[number] =
          new MachineRun(
              file.rules(),
              machines.get(number),
              yards[number],
              banks.user(machines.get(number), sets[number]),
              number == 0 ? listener : DEAF);
      within(moves, machines.get(number), runs[number]::run);
    }
    banks
        .overdrawn()
        .ifPresent(
            cause -> {
              throw new InputException(moves.name(), cause);
            });
    return new Replay(
        machines.get(0).start() + runs[0].end,
        Arrays.stream(runs).mapToLong(run -> run.mostAtoms).sum(),
        file.banks().stream().mapToLong(Long::longValue).sum(),
        Arrays.stream(runs).mapToLong(run -> run.pulses).sum(),
        Arrays.stream(runs).mapToLong(run -> run.pairs).sum());
  }

  private static void within(Source moves, MoveFile.Machine machine, Runnable check) {
    try {
      check.run();
    } catch (Illegal | ArithmeticException e) {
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
      Header header = json.readValue(moves.text(), Header.class);
      file =
          header != null && header.version() < VERSION
              ? json.treeToValue(OldFiles.upgraded(json.readTree(moves.text())), MoveFile.class)
              : json.readValue(moves.text(), MoveFile.class);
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
        && rules.topSpeed() >= 0
        && rules.aodReach() >= 0
        && rules.interactionRadius() <= MAX_RADIUS * rules.unit())) {
      throw moves.error(
          0,
          "the unit, the spacing and the acceleration must be above 0, the top speed and the reach no less, and the radius at most "
              + (int) MAX_RADIUS
              + " units");
    }
    return file;
  }
}
