package org.qweft.compiler.patches;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.program.Site;
import org.qweft.api.program.Subroutine;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.lower.Lowering;
import org.qweft.compiler.memory.Caching;

/**
 * Writes the exchanges of a cached program. Each is a beat of its own, between the gates' beats.
 */
final class PortWriter implements Lowering.Routines {
  private final StepWriter out;
  private final PatchWriter patches;
  private final Caching caching;
  private final PatchCompiler.Cache cache;
  private final int firstStore;

  PortWriter(
      StepWriter out,
      PatchWriter patches,
      Caching caching,
      PatchCompiler.Cache cache,
      int firstStore) {
    this.out = out;
    this.patches = patches;
    this.caching = caching;
    this.cache = cache;
    this.firstStore = firstStore;
  }

  /** The stores' blocks follow the floor's slots. */
  void begin() {
    out.target(Architecture.memory(cache.family(), cache.grid()));
    IntStream.range(0, caching.stores())
        .mapToObj(
            store ->
                new Step.Prepare(
                    out.block(Role.STORE), cache.bySurgery() ? Basis.X : Basis.Z, Site.NONE))
        .toList()
        .forEach(out::add);
  }

  @Override
  public boolean write(Lowering.Context context, Subroutine.Known known, int[] qubits, Site site) {
    return false;
  }

  @Override
  public boolean writeIntrinsic(
      Lowering.Context context, Subroutine subroutine, int[] qubits, Site site) {
    Optional<Caching.Exchange> exchange = caching.exchange(subroutine);
    if (exchange.isPresent()) {
      List<Operand> buffer = ready(context, qubits, site);
      evict(exchange.get().old(), buffer, site);
      Caching.Content next = exchange.get().next();
      if (exchange.get().fetches()) {
        transfer(
            next.moved() ? Step.Transfer.Mode.MOVE : Step.Transfer.Mode.COPY,
            next.column(),
            patches.receive(buffer),
            site);
      }
    }
    return exchange.isPresent();
  }

  /** Writes all gates so far, and returns the buffer's operands, which then have no H frame. */
  static List<Operand> ready(Lowering.Context context, int[] qubits, Site site) {
    List<Operand> buffer =
        Arrays.stream(qubits).mapToObj(qubit -> context.frames().straighten(qubit, site)).toList();
    context.window().drain();
    context.window().parities.forget();
    return buffer;
  }

  private void evict(Caching.Content old, List<Operand> buffer, Site site) {
    if (old.moved() && cache.writesByTeleport()) {
      int first =
          patches.teleport(
              buffer,
              slots -> transferOf(Step.Transfer.Mode.COPY, old.column(), slots, site),
              site);
      mend(old, Basis.X, row -> first + 2 * row, site);
      mend(old, Basis.Z, row -> first + 2 * row + 1, site);
    } else if (old.moved()) {
      transfer(Step.Transfer.Mode.WRITE_BACK, old.column(), patches.handOver(buffer, site), site);
    } else if (old.isEmpty()) {
      patches.discard(buffer, site);
    } else {
      // Reading a copy in X leaves at most a Z on the qubit that it was taken from.
      int first = patches.readOutInX(buffer, site);
      mend(old, Basis.Z, row -> first + row, site);
    }
  }

  private void mend(Caching.Content old, Basis pauli, IntUnaryOperator outcome, Site site) {
    IntStream.range(0, cache.grid().rows())
        .forEach(
            row ->
                out.add(
                    new Step.Frame(
                        firstStore + old.column() % caching.stores(),
                        new Cell(row, old.column() / caching.stores()),
                        pauli,
                        Bits.of(outcome.applyAsInt(row)),
                        site)));
  }

  private Step transferOf(Step.Transfer.Mode mode, int column, List<Integer> slots, Site site) {
    return new Step.Transfer(
        mode, firstStore + column % caching.stores(), column / caching.stores(), slots, site);
  }

  private void transfer(Step.Transfer.Mode mode, int column, List<Integer> slots, Site site) {
    out.add(transferOf(mode, column, slots, site));
    out.add(new Step.Round(1, Site.NONE));
  }
}
