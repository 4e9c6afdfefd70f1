package org.qweft.schedule;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.calls.ExprTrees;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.program.Expr;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Table;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.ScheduleReader;

/** Reads a saved schedule, and checks every number that a backend would index with. */
final class ScheduleParser {
  private static final int MAX_SIDE = 256;
  private static final int MAX_SLOTS = 200_000_000;

  private final int side;
  private final List<Role> blocks;
  private final int slots;
  private final Architecture architecture;
  private final List<Table> tables;
  private final List<List<Step>> routines = new ArrayList<>();
  private Optional<Synthesis> synthesis = Optional.empty();

  private ScheduleParser(Node schedule, List<Table> tables) {
    this.tables = tables;
    side = schedule.get("side").below(MAX_SIDE + 1);
    if (side == 0) {
      throw schedule.get("side").error("a grid needs a side of 1 or more");
    }
    blocks = schedule.get("blocks").list(role -> role.choice(Role.values()));
    architecture = architecture(schedule);
    if (!architecture.computesOnPatches() && Collections.frequency(blocks, Role.SCRATCH) > 1) {
      throw schedule.get("blocks").error("a schedule names at most one scratch block");
    }
    slots = schedule.get("slots").below(MAX_SLOTS);
  }

  static ScheduleReader.Saved parse(Source source) {
    Node root = Node.parse(source);
    if (!root.get("format").text().equals(ScheduleFormat.FORMAT)) {
      throw root.get("format").error("this is not a saved schedule");
    }
    BigInteger version = root.get("version").count();
    if (version.signum() == 0
        || version.compareTo(BigInteger.valueOf(ScheduleFormat.VERSION)) > 0) {
      throw root.get("version")
          .error(
              "this qweft reads schedules of version 1 to "
                  + ScheduleFormat.VERSION
                  + ", not "
                  + root.get("version").count());
    }
    Node counts = root.get("logicalCounts");
    LogicalCounts logical =
        new LogicalCounts(
            counts.get("numQubits").below(Program.MAX_WIDTH + 1),
            counts.get("tCount").count(),
            counts.get("cczCount").count(),
            counts.get("rotationCount").count(),
            counts.get("rotationDepth").count(),
            counts.get("measurementCount").count());
    Node properties = root.get("provenance").get("properties");
    Map<String, String> values = new HashMap<>();
    properties
        .json
        .fieldNames()
        .forEachRemaining(key -> values.put(key, properties.get(key).text()));
    Node schedule = root.get("schedule");
    List<Table> tables =
        root.has("tables") ? root.get("tables").list(ScheduleParser::table) : List.of();
    List<String> notes = root.get("notes").list(Node::text);
    return new ScheduleReader.Saved(
        new Compiled(
            new ScheduleParser(schedule, tables).schedule(schedule),
            logical,
            notes,
            modelledShare(root, notes)),
        new Settings(values));
  }

  /** Up to version 2, only a whole program could be a model, and only a note said so. */
  private static double modelledShare(Node root, List<String> notes) {
    if (!root.has("modelledShare")) {
      return notes.stream().anyMatch(note -> note.startsWith(Compiled.STAND_IN)) ? 1 : 0;
    }
    double share = root.get("modelledShare").real();
    if (share < 0 || share > 1) {
      throw root.get("modelledShare").error("expected a number from 0 to 1");
    }
    return share;
  }

  private static Table table(Node node) {
    String name = node.get("name").text();
    BigInteger size = node.get("size").count();
    if (!node.has("entries")) {
      return ExprTrees.absent(name, size.longValue());
    }
    List<BigInteger> entries = node.get("entries").list(Node::integer);
    if (!size.equals(BigInteger.valueOf(entries.size()))) {
      throw node.get("entries").error("expected " + size + " entries");
    }
    return Table.of(name, entries);
  }

  private Schedule schedule(Node node) {
    if (node.has("synthesis")) {
      Node rule = node.get("synthesis");
      if (rule.get("accuracy").real() < 0) {
        throw rule.get("accuracy").error("an accuracy cannot be negative");
      }
      synthesis =
          Optional.of(
              new Synthesis(
                  rule.get("accuracy").real(),
                  rule.get("tCount").below(Integer.MAX_VALUE),
                  steps(rule.get("standIn"))));
    }
    node.get("routines").list(routine -> routines.add(steps(routine)));
    List<Output> outputs =
        node.get("outputs")
            .list(
                output ->
                    new Output(output.get("name").text(), output.get("bits").list(this::expr)));
    return new Schedule(
        side,
        blocks,
        node.get("variables").below(slots + 1L),
        slots,
        outputs,
        steps(node.get("steps")),
        routines,
        synthesis,
        architecture);
  }

  private List<Step> steps(Node list) {
    return list.list(
        node -> {
          Site site =
              new Site(
                  node.has("line") ? node.get("line").below(Integer.MAX_VALUE) : 0,
                  node.has("subroutine") ? node.get("subroutine").text() : "");
          Step step = step(node, site);
          node.noOtherKeys();
          requireRuns(node, step);
          if (!step.kind().has(InstructionKind.Trait.ON_STORES)
              && step.blocks().stream().anyMatch(block -> blocks.get(block) == Role.STORE)) {
            throw node.error("a store block can only be prepared, switched and measured");
          }
          return step;
        });
  }

  private static InstructionKind kind(Node node) {
    boolean instruction = !node.has("step");
    Node name = node.get(instruction ? "op" : "step");
    for (InstructionKind kind : InstructionKind.values()) {
      if (kind.isInstruction() == instruction && kind.jsonName().equals(name.text())) {
        return kind;
      }
    }
    throw name.error(
        "unknown " + (instruction ? "instruction" : "step") + " '" + name.text() + "'");
  }

  private Step step(Node node, Site site) {
    return switch (kind(node)) {
      case GPPM -> gppm(node, site);
      case PREPARE -> new Step.Prepare(block(node), basis(node), site);
      case MEASURE -> {
        List<Cell> cells = node.get("cells").list(this::cell);
        yield new Step.Measure(
            block(node),
            basis(node),
            cells,
            firstOutcome(node, cells.size()),
            node.has("selector") ? node.get("selector").below(slots) : Step.ALWAYS,
            site);
      }
      case CNOT ->
          new Step.Cnot(
              node.get("control").below(blocks.size()),
              other(node, "target", "control"),
              guard(node),
              site);
      case TRANSFER -> transfer(node, site);
      case CONSUME -> consume(node, site);
      case QUARTER_TURN -> new Step.QuarterTurn(block(node), basis(node), guard(node), site);
      case ROUND -> {
        if (node.get("count").below(Integer.MAX_VALUE) == 0) {
          throw node.get("count").error("expected 1 or more");
        }
        yield new Step.Round(node.get("count").below(Integer.MAX_VALUE), site);
      }
      case H_SWAP -> new Step.HSwap(block(node), site);
      case CZ_S -> new Step.CzS(block(node), site);
      case TRANSLATE ->
          new Step.Translate(
              block(node),
              cell(node.get("by")).row(),
              cell(node.get("by")).column(),
              guard(node),
              site);
      case INJECT -> new Step.Inject(block(node), site);
      case SWITCH ->
          new Step.Switch(node.get("from").below(blocks.size()), other(node, "to", "from"), site);
      case ROTATE -> {
        if (synthesis.isEmpty()) {
          throw node.error("a rotate needs the schedule's synthesis, and cannot be part of it");
        }
        yield new Step.Rotate(
            block(node),
            cell(node.get("cell")),
            basis(node),
            expr(node.get("angle")),
            guard(node),
            site);
      }

      case FRAME ->
          new Step.Frame(
              block(node), cell(node.get("cell")), basis(node), expr(node.get("if")), site);
      case ASSIGN -> new Step.Assign(node.get("slot").below(slots), expr(node.get("value")), site);
      case SUPPLY -> {
        MagicState state = node.get("state").choice(MagicState.values());
        if (blocks(node).size() != state.blocks()
            && !(state == MagicState.T && blocks(node).size() == 2)) {
          throw node.get("blocks").error(state + " states fill " + state.blocks() + " block(s)");
        }
        List<Basis> axes =
            node.has("axes")
                ? node.get("axes").list(axis -> axis.choice(Basis.values()))
                : List.of();
        if (node.has("axes") && axes.size() != state.blocks()) {
          throw node.get("axes").error("expected one for each of the state's blocks");
        }
        yield new Step.Supply(state, blocks(node), axes, site);
      }
      case BRANCH ->
          new Step.Branch(
              expr(node.get("if")), steps(node.get("then")), steps(node.get("else")), site);
      case REPEAT -> new Step.Repeat(node.get("passes").count(), steps(node.get("body")), site);
      case WHILE -> new Step.While(expr(node.get("if")), steps(node.get("body")), site);
      case CALL -> new Step.Call(node.get("routine").below(routines.size()), site);
    };
  }

  private Step gppm(Node node, Site site) {
    Basis basis = basis(node);
    List<Integer> on = blocks(node);
    Hyperedges rows = edges(node.get("rows"), basis == Basis.X ? on.size() : 1);
    Hyperedges columns = edges(node.get("columns"), basis == Basis.Z ? on.size() : 1);
    List<Integer> selectors =
        node.has("selectors") ? node.get("selectors").list(slot -> slot.below(slots)) : List.of();
    if (node.has("selectors")
        && selectors.size() != (basis == Basis.Z ? columns : rows).edges().size()) {
      throw node.get("selectors")
          .error("expected one for each edge of " + (basis == Basis.Z ? "columns" : "rows"));
    }
    return new Step.Gppm(
        basis,
        on,
        rows,
        columns,
        firstOutcome(node, rows.edges().size() * columns.edges().size()),
        guard(node),
        selectors,
        site);
  }

  private Hyperedges edges(Node node, int span) {
    try {
      return new Hyperedges(node.list(edge -> edge.list(line -> line.below((long) side * span))));
    } catch (IllegalArgumentException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  private Expr expr(Node node) {
    if (node.json.isIntegralNumber()) {
      return new Expr.Constant(node.json.bigIntegerValue());
    }
    if (node.has("slot")) {
      return new Expr.Slot(node.get("slot").below(slots));
    }
    if (node.has("real")) {
      return Expr.real(node.get("real").real());
    }
    if (node.has("table")) {
      return new Expr.Data(tables.get(node.get("table").below(tables.size())));
    }
    if (node.has("entry")) {
      return new Expr.Entry(
          expr(node.get("of")), expr(node.get("entry")), node.get("bits").below(1 << 30));
    }
    if (node.has("extern")) {
      return new Expr.External(node.get("extern").text(), node.get("to").list(this::expr));
    }
    try {
      return new Expr.Operation(
          node.get("apply").choice(Operator.values()), node.get("to").list(this::expr));
    } catch (IllegalArgumentException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  private List<Integer> blocks(Node node) {
    List<Integer> numbers = node.get("blocks").list(block -> block.below(blocks.size()));
    if (numbers.isEmpty() || Set.copyOf(numbers).size() < numbers.size()) {
      throw node.get("blocks").error("expected one or more blocks, all different");
    }
    return numbers;
  }

  private int other(Node node, String key, String firstKey) {
    int block = node.get(key).below(blocks.size());
    if (block == node.get(firstKey).below(blocks.size())) {
      throw node.get(key).error("the two blocks must differ");
    }
    return block;
  }

  private Cell cell(Node node) {
    List<Integer> place = node.list(line -> line.below(columns()));
    if (place.size() != 2 || place.get(0) >= side) {
      throw node.error("expected [row, column]");
    }
    return new Cell(place.get(0), place.get(1));
  }

  private int block(Node node) {
    return node.get("block").below(blocks.size());
  }

  private static Basis basis(Node node) {
    return node.get("basis").choice(Basis.values());
  }

  private int guard(Node node) {
    return node.has("guard") ? node.get("guard").below(slots) : Step.ALWAYS;
  }

  private int firstOutcome(Node node, int outcomes) {
    return node.get("firstOutcome").below(slots - outcomes + 1L);
  }

  /** Version 1 names no architecture: it knew only blocks. */
  private Architecture architecture(Node schedule) {
    String name =
        schedule.has("architecture") ? schedule.get("architecture").text() : Architecture.BLOCKS;
    if (name.equals(Architecture.BLOCKS)) {
      return Architecture.blocks(side, blocks.contains(Role.STORE));
    } else if (name.equals(Architecture.MEMORY) || name.equals(Architecture.YOKED)) {
      if (blocks.contains(Role.STORE)
          && blocks.subList(blocks.indexOf(Role.STORE), blocks.size()).stream()
              .allMatch(Role.STORE::equals)) {
        Architecture own =
            schedule.has("stores") ? memory(schedule.get("stores")) : Architecture.memory(side);
        if (!own.name().equals(name)) {
          throw schedule
              .get("architecture")
              .error("these stores are those of the architecture " + own.name());
        }
        return own;
      }
      throw schedule.get("blocks").error("a memory has one or more stores, after all other blocks");
    } else if (!name.equals(Architecture.PATCHES)) {
      throw schedule.get("architecture").error("expected blocks, memory, patches or yoked");
    } else if (side != 1 || blocks.contains(Role.STORE)) {
      throw schedule.get("architecture").error("patches have side 1, and no stores");
    }
    return Architecture.patches();
  }

  private Architecture memory(Node stores) {
    int columns = stores.get("columns").below(Program.MAX_WIDTH + 1);
    String family = stores.get("family").text();
    if ((side != 1 && !family.equals(Sector.YOKED)) || columns == 0 || family.equals(Sector.HGP)) {
      throw stores.error(
          "stores of another family than hgp have 1 or more columns, and side 1 unless they are yoked");
    }
    return Architecture.memory(family, new Grid(side, columns));
  }

  private int columns() {
    return architecture
        .sector(Sector.Purpose.MEMORY)
        .map(stores -> stores.grid().columns())
        .orElse(side);
  }

  private void requireRuns(Node node, Step step) {
    InstructionKind kind = step.kind();
    if (architecture.computesOnPatches()) {
      boolean onStore =
          (step instanceof Step.Frame own ? List.of(own.block()) : step.blocks())
              .stream().anyMatch(block -> blocks.get(block) == Role.STORE);
      List<Cell> cells =
          step instanceof Step.Measure measure
              ? measure.cells()
              : step instanceof Step.Frame frame
                  ? List.of(frame.cell())
                  : step instanceof Step.Rotate rotate ? List.of(rotate.cell()) : List.of();
      if (onStore
          ? kind == InstructionKind.MEASURE || kind == InstructionKind.SUPPLY
          : cells.stream().anyMatch(cell -> cell.row() + cell.column() > 0)) {
        throw node.error(
            onStore
                ? "a store's qubits come and go by transfer alone"
                : "a patch has only the cell [0, 0]");
      }
    }
    boolean forPatches =
        kind == InstructionKind.ROUND
            || kind == InstructionKind.TRANSFER
            || kind == InstructionKind.QUARTER_TURN
            || (kind == InstructionKind.CNOT && step.guard() != Step.ALWAYS)
            || (step instanceof Step.Measure measure && measure.isDecision())
            || (step instanceof Step.Supply supply
                && (!supply.axes().isEmpty() || supply.isCorrected()));
    if (architecture.computesOnPatches()
        ? !PatchCode.runs(kind)
            || (step instanceof Step.Supply supply && supply.state().fillsBlock())
        : forPatches) {
      throw node.error(
          "the architecture " + architecture.name() + " has no such " + kind.jsonName());
    }
  }

  private Step transfer(Node node, Site site) {
    int store = node.get("store").below(blocks.size());
    List<Integer> patches = node.get("patches").list(slot -> slot.below(blocks.size()));
    if (blocks.get(store) != Role.STORE
        || Set.copyOf(patches).size() != side
        || patches.size() != side
        || patches.stream().anyMatch(slot -> blocks.get(slot) == Role.STORE)) {
      throw node.error("a transfer needs a store, and a patch of its own for each row");
    }
    return new Step.Transfer(
        node.get("mode").choice(Step.Transfer.Mode.values()),
        store,
        node.get("column").below(columns()),
        patches,
        site);
  }

  private Step consume(Node node, Site site) {
    MagicState state = node.get("state").choice(new MagicState[] {MagicState.T, MagicState.CCZ});
    List<Integer> on = node.get("blocks").list(block -> block.below(blocks.size()));
    List<Basis> axes = node.get("axes").list(axis -> axis.choice(Basis.values()));
    List<List<Cell>> cells = node.get("cells").list(part -> part.list(this::cell));
    if (Stream.of(on, axes, cells).anyMatch(list -> list.size() != state.blocks())) {
      throw node.error(
          state + " takes " + state.blocks() + " each of blocks, axes and lists of cells");
    }
    Set<List<Object>> used = new HashSet<>();
    List<Step.Consume.Part> parts = new ArrayList<>();
    for (int i = 0; i < on.size(); i++) {
      int block = on.get(i);
      List<Cell> own = cells.get(i);
      if (own.size() != cells.get(0).size()
          || own.stream().map(axes.get(i) == Basis.Z ? Cell::column : Cell::row).distinct().count()
              != 1
          || !own.stream().allMatch(cell -> used.add(List.of(block, cell)))) {
        throw node.get("cells")
            .error(
                "expected a different cell for each gate and part, in one column for Z and one row for X");
      }
      parts.add(new Step.Consume.Part(block, axes.get(i), own));
    }
    return new Step.Consume(state, parts, guard(node), site);
  }
}
