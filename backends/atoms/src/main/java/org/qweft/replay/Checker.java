package org.qweft.replay;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Parallel;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Table;
import org.qweft.api.service.MoveChecker;

/** Replays and executes a move file, from the atoms' places alone. */
@Component
public final class Checker implements MoveChecker {
  private static final int VERSION = 3;
  private static final double MAX_RADIUS = 50;

  private static final Pattern FORMAT = Pattern.compile("\"format\"\\s*:\\s*\"qweft-atoms\"");

  private record Header(int version) {}

  @Override
  public String name() {
    return "replay";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(Execution.MACHINE, Execution.PLANTED, Execution.MAX_STEPS);
  }

  @Override
  public boolean recognises(Source source) {
    return source.text().stripLeading().startsWith("{") && FORMAT.matcher(source.text()).find();
  }

  @Override
  public Replay check(Source moves) {
    MoveFile file = read(moves);
    List<MachineRun> runs = replay(moves, file, any -> false).runs();
    return new Replay(
        file.machines().get(0).start() + runs.get(0).end,
        runs.stream().mapToLong(run -> run.mostAtoms).sum(),
        file.banks().stream().mapToLong(Long::longValue).sum(),
        runs.stream().map(run -> run.total.pulses()).reduce(BigInteger.ZERO, BigInteger::add),
        runs.stream().map(run -> run.total.pairs()).reduce(BigInteger.ZERO, BigInteger::add));
  }

  @Override
  public SortedMap<String, Long> run(
      Source moves, long shots, long seed, Settings settings, Consumer<String> warn) {
    int number = settings.get(Execution.MACHINE);
    Execution.Traced traced = traced(moves, number);
    if (traced.runs().get(number).machine.program().bodies().stream()
        .flatMap(body -> body.steps().stream())
        .anyMatch(MoveFile.Supply.class::isInstance)) {
      warn.accept(Execution.MEANING);
    }
    return Parallel.countShots(
        shots,
        seed,
        random ->
            within(
                moves,
                traced.runs().get(number).machine,
                () -> new Execution(traced, settings, random, null).run()));
  }

  @Override
  public void trace(Source moves, Listener listener) {
    Execution.Traced traced = traced(moves, 0);
    within(
        moves,
        traced.runs().get(0).machine,
        () -> new Execution(traced, Settings.DEFAULTS, new SplittableRandom(0), listener).run());
  }

  /** With the traces of that machine, and of any stores. */
  private static Execution.Traced traced(Source moves, int number) {
    MoveFile file = read(moves);
    if (file.version() < VERSION) {
      throw moves.error(
          0,
          "a file of version "
              + file.version()
              + " has no results and no conditions, so it can be checked but not run: compile its program again");
    } else if (number >= file.machines().size()
        || !file.machines().get(number).program().waiting().isEmpty()) {
      throw new InputException(
          Execution.MACHINE.key(),
          "the file has no processor or factory with the number " + number);
    }
    return replay(
        moves,
        file,
        own -> own == number || !file.machines().get(own).program().waiting().isEmpty());
  }

  private static Execution.Traced replay(Source moves, MoveFile file, IntPredicate isTraced) {
    List<MoveFile.Machine> machines = file.machines();
    Banks banks = new Banks(file.banks());
    MachineRun[] runs = new MachineRun[machines.size()];
    long[] fields = new long[machines.size()];
    Arrays.fill(fields, 1);
    List<Table> tables =
        within(
            moves, machines.get(0), () -> file.tables().stream().map(Expressions::table).toList());
    List<Expressions> expressions =
        machines.stream()
            .map(machine -> new Expressions(tables, machine.program().slots()))
            .toList();
    for (int number = 0; number < machines.size(); number++) {
      int own = number;
      Yards yards = within(moves, machines.get(own), () -> new Yards(file, own, runs, fields));
      runs[own] = new MachineRun(file, machines.get(own), yards, fields[own], isTraced.test(own));
    }
    // A factory is replayed before its user, who takes the atoms that it leaves.
    for (int number = machines.size() - 1; number >= 0; number--) {
      int own = number;
      within(
          moves,
          machines.get(own),
          () ->
              runs[own].run(
                  banks, new LogicCheck(file, machines.get(own), expressions.get(own)).run()));
    }
    try {
      banks.requireEnough();
    } catch (Illegal e) {
      throw new InputException(moves.name(), String.valueOf(e.getMessage()));
    }
    return new Execution.Traced(List.of(runs), expressions);
  }

  private static <T> T within(Source moves, MoveFile.Machine machine, Supplier<T> check) {
    try {
      return check.get();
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
                  : e.getOriginalMessage()));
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
