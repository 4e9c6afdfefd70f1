package org.qweft.stim;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.LimitException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Design;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.CodeBlock;
import org.qweft.gadgets.MagicPort;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/** HGP blocks, as a physical circuit. */
final class BlockMachine implements PhysicalMachine {
  private final Schedule schedule;
  private final ProductCode code;
  private final ProductCode storeCode;
  private final Processor processor;

  /** The patches at the magic ports, whose numbers follow those of the blocks. */
  private final PatchCircuits patches;

  private final int patchDistance;
  private final Map<Integer, CodeBlock> blocks = new HashMap<>();

  BlockMachine(Schedule schedule, Design design, Circuit circuit) {
    this.schedule = schedule;
    code = product(design.processor().code());
    storeCode = product(design.home().code());
    processor =
        new Processor(circuit, Math.max(design.processor().code().d(), design.home().code().d()));
    patchDistance =
        design.sectors().stream()
            .filter(own -> own.sector().family().equals(Sector.PATCHES))
            .mapToInt(own -> own.code().d())
            .max()
            .orElse(3);
    patches = new PatchCircuits(circuit, processor, patchDistance);
  }

  @Override
  public List<Parity> join(Step.Consume.Part part, List<Integer> states) {
    boolean rows = part.basis() == Basis.Z;
    MagicPort port =
        new MagicPort(
            code,
            patchDistance,
            part.basis(),
            part.cells().stream().map(cell -> rows ? cell.row() : cell.column()).toList());
    Cell any = part.cells().get(0);
    return port.measure(
        processor,
        block(part.block()),
        rows ? any.column() : any.row(),
        port.bundle(processor, states.stream().map(patches::handOver).toList(), patchDistance));
  }

  @Override
  public void execute(Step step, Controller controller) {
    List<Integer> on = step.blocks();
    if ((step instanceof Step.Frame frame ? frame.block() : on.isEmpty() ? 0 : on.get(0))
        >= schedule.blocks().size()) {
      patches.execute(step, controller);
      return;
    }
    switch (step.kind()) {
      case PREPARE ->
          blocks.put(
              on.get(0), processor.prepare(codeOf(on.get(0)), ((Step.Prepare) step).basis()));
      case MEASURE -> {
        Step.Measure measure = (Step.Measure) step;
        List<Parity> bits =
            measure.cells().stream()
                .map(BlockMachine::cell)
                .map(processor.measure(block(measure.block()), measure.basis()))
                .toList();
        IntStream.range(0, bits.size())
            .forEach(i -> controller.store(measure.firstOutcome() + i, bits.get(i)));
        blocks.remove(measure.block());
      }
      case GPPM -> gppm((Step.Gppm) step, controller);
      case CNOT -> processor.cnot(block(on.get(0)), block(on.get(1)));
      case H_SWAP -> processor.hSwap(block(on.get(0)));
      case CZ_S -> processor.czS(block(on.get(0)));
      case TRANSLATE -> {
        if (controller.on(step.guard())) {
          processor.translate(
              block(on.get(0)), ((Step.Translate) step).rows(), ((Step.Translate) step).columns());
        }
      }
      case SWITCH -> {
        blocks.put(on.get(1), processor.codeSwitch(block(on.get(0)), codeOf(on.get(1))));
        blocks.remove(on.get(0));
      }
      case FRAME -> {
        Step.Frame frame = (Step.Frame) step;
        block(frame.block())
            .correct(frame.basis(), cell(frame.cell()), controller.parity(frame.condition()));
      }
      case INJECT ->
          blocks.put(
              on.get(0), processor.inject(code, List.of(Circuit.Operation.H, Circuit.Operation.S)));
      case QUARTER_TURN,
          ROUND,
          TRANSFER,
          CONSUME,
          ROTATE,
          SUPPLY,
          ASSIGN,
          BRANCH,
          REPEAT,
          WHILE,
          CALL ->
          throw new IllegalArgumentException(
              "blocks have no Clifford circuit for " + step.kind().jsonName());
    }
  }

  @Override
  public void finish() {
    processor.idle(0);
  }

  private void gppm(Step.Gppm gppm, Controller controller) {
    List<List<Integer>> edges = gppm.spanning().edges();
    List<List<Integer>> selected =
        IntStream.range(0, edges.size())
            .filter(
                i ->
                    controller.on(gppm.guard())
                        && (gppm.selectors().isEmpty() || controller.on(gppm.selectors().get(i))))
            .mapToObj(edges::get)
            .toList();
    Iterator<Parity> outcomes =
        selected.isEmpty()
            ? Collections.emptyIterator()
            : processor
                .ppm(
                    gppm.basis(),
                    gppm.blocks().stream().map(this::block).toList(),
                    gppm.basis() == Basis.Z
                        ? List.of(gppm.rows(), new Hyperedges(selected))
                        : List.of(new Hyperedges(selected), gppm.columns()))
                .iterator();
    for (int i = 0; i < gppm.products(); i++) {
      controller.store(
          gppm.firstOutcome() + i,
          outcomes.hasNext() && controller.on(gppm.selector(i)) ? outcomes.next() : Parity.ZERO);
    }
  }

  static ProductCode product(BlockCode family) {
    if (!(family instanceof Code code)) {
      throw new LimitException(
          0, "the family of " + family.parameters() + " has no physical circuits");
    }
    return ProductCode.power(QuasiCyclic.parse(code.circulant(), code.exponents()).expand(), 2);
  }

  private ProductCode codeOf(int block) {
    return schedule.blocks().get(block) == Role.STORE ? storeCode : code;
  }

  private CodeBlock block(int number) {
    CodeBlock block = blocks.get(number);
    if (block == null) {
      throw new IllegalArgumentException(
          "the schedule uses block " + number + ", which is not prepared");
    }
    return block;
  }

  private static List<Integer> cell(Cell cell) {
    return List.of(cell.row(), cell.column());
  }
}
