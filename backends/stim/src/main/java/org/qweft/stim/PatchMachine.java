package org.qweft.stim;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Design;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.StoreCode;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.CodeBlock;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/** Single patches and their stores, if they have any, as a physical circuit. */
final class PatchMachine implements PhysicalMachine {
  private final PatchCircuits patches;

  private final Processor processor;
  private final Schedule schedule;
  private final Design design;
  private final Map<Integer, PhysicalStore> stores = new HashMap<>();
  private final Circuit circuit;

  PatchMachine(Schedule schedule, Design design, Circuit circuit) {
    this.schedule = schedule;
    this.design = design;
    this.circuit = circuit;
    processor =
        new Processor(circuit, Math.max(design.processor().code().d(), design.home().code().d()));
    patches = new PatchCircuits(circuit, processor, design.processor().code().d());
  }

  @Override
  public void execute(Step step, Controller controller) {
    if (!controller.on(step.guard())) {
      return;
    }
    List<Integer> on = step.blocks();
    switch (step.kind()) {
      case PREPARE -> {
        if (isStore(on.get(0))) {
          stores.put(on.get(0), prepareStore(((Step.Prepare) step).basis()));
        } else {
          patches.prepare(on.get(0), ((Step.Prepare) step).basis());
        }
      }
      case TRANSFER -> transfer((Step.Transfer) step);
      case MEASURE -> {
        Step.Measure measure = (Step.Measure) step;
        Parity bit =
            patches.measure(measure.block(), measure.basis(controller::on), !measure.isDecision());
        IntStream.range(0, measure.cells().size())
            .forEach(i -> controller.store(measure.firstOutcome() + i, bit));
      }
      case CNOT -> patches.cnot(on.get(0), on.get(1));
      case QUARTER_TURN -> patches.quarterTurn(on.get(0), ((Step.QuarterTurn) step).basis());
      case H_SWAP -> patches.hadamard(on.get(0));
      case ROUND -> IntStream.range(0, ((Step.Round) step).count()).forEach(i -> patches.round());
      case FRAME -> {
        Step.Frame frame = (Step.Frame) step;
        if (isStore(frame.block())) {
          store(frame.block())
              .correct(frame.basis(), frame.cell(), controller.parity(frame.condition()));
        } else {
          patches.correct(frame.block(), frame.basis(), controller.parity(frame.condition()));
        }
      }
      case GPPM,
          CONSUME,
          CZ_S,
          TRANSLATE,
          SWITCH,
          INJECT,
          ROTATE,
          SUPPLY,
          ASSIGN,
          BRANCH,
          REPEAT,
          WHILE,
          CALL ->
          throw new IllegalArgumentException(
              "patches have no Clifford circuit for " + step.kind().jsonName());
    }
  }

  @Override
  public void finish() {
    processor.idle(0);
  }

  private PhysicalStore prepareStore(Basis basis) {
    if (design.home().code().family().equals(Sector.YOKED)) {
      throw new IllegalArgumentException(
          "a yoked store's reads are unprotected and its failures a model, so it has no circuit to decode");
    }
    if (design.home().code() instanceof StoreCode code) {
      return new SurgeryStore(
          circuit, processor, code, basis, code.d(), design.processor().code().d());
    }
    CodeBlock block = processor.prepare(BlockMachine.product(design.home().code()), basis);
    return new PhysicalStore.Product(
        processor, block, new ColumnPort(block.code(), design.processor().code().d()));
  }

  private void transfer(Step.Transfer transfer) {
    PhysicalStore store = store(transfer.store());
    if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
      store.writeBack(
          transfer.patches().stream().map(patches::handOver).toList(), transfer.column());
    } else {
      Iterator<ColumnPort.Patch> fetched =
          store.fetch(transfer.column(), transfer.mode() == Step.Transfer.Mode.MOVE).iterator();
      transfer.patches().forEach(slot -> patches.receive(slot, fetched.next()));
    }
  }

  private boolean isStore(int block) {
    return schedule.blocks().get(block) == Role.STORE;
  }

  private PhysicalStore store(int number) {
    PhysicalStore store = stores.get(number);
    if (store == null) {
      throw new IllegalArgumentException(
          "the schedule uses store " + number + ", which is not prepared");
    }
    return store;
  }
}
