package org.qweft.gadgets;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.ProductCode;

/** Writes syndrome rounds on several blocks at once, with a detector for every check. */
final class Rounds {
  private final Circuit circuit;
  private final Map<ProductCode, SyndromeRound> rounds = new HashMap<>();

  Rounds(Circuit circuit) {
    this.circuit = circuit;
  }

  void run(Collection<CodeBlock> blocks, int count) {
    if (blocks.isEmpty() || count == 0) {
      return;
    }
    round(blocks);
    if (count > 1) {
      int later = circuit.repeat(count - 1, () -> round(blocks));
      for (CodeBlock block : blocks) {
        for (Basis basis : Basis.values()) {
          @Nullable Parity[] expected = block.expected(basis);
          Arrays.setAll(
              expected,
              check ->
                  Parity.of(
                      requireNonNull(expected[check])
                          .measurements()
                          .map(measurement -> measurement + later)));
        }
      }
    }
  }

  private void round(Collection<CodeBlock> blocks) {
    for (Basis basis : Basis.values()) {
      circuit.reset(
          basis,
          blocks.stream()
              .flatMapToInt(block -> Arrays.stream(block.atoms(ProductCode.level(basis))))
              .toArray());
    }
    circuit.tick();
    List<IntStream.Builder> layers = new ArrayList<>();
    for (CodeBlock block : blocks) {
      List<List<SyndromeRound.Contact>> own =
          rounds.computeIfAbsent(block.code(), SyndromeRound::new).layers();
      for (int layer = 0; layer < own.size(); layer++) {
        if (layer == layers.size()) {
          layers.add(IntStream.builder());
        }
        for (SyndromeRound.Contact contact : own.get(layer)) {
          int check = block.atoms(ProductCode.level(contact.basis()))[contact.check()];
          int qubit = block.atoms(0)[contact.qubit()];
          layers
              .get(layer)
              .add(contact.basis() == Basis.X ? check : qubit)
              .add(contact.basis() == Basis.X ? qubit : check);
        }
      }
    }
    for (IntStream.Builder layer : layers) {
      circuit.apply(Circuit.Operation.CX, layer.build().toArray());
      for (CodeBlock block : blocks) {
        circuit.idle(
            block.code(),
            IntStream.rangeClosed(-1, 1)
                .flatMap(level -> Arrays.stream(block.atoms(level)))
                .toArray(),
            layers.size());
      }
      circuit.tick();
    }
    blocks.forEach(
        block -> Arrays.stream(Basis.values()).forEach(basis -> readChecks(block, basis)));
    circuit.tick();
  }

  private void readChecks(CodeBlock block, Basis basis) {
    int first = circuit.measure(basis, block.atoms(ProductCode.level(basis)));
    @Nullable Parity[] expected = block.expected(basis);
    boolean random = false;
    for (int check = 0; check < expected.length; check++) {
      Parity now = Parity.of(IntStream.of(first + check));
      Parity before = expected[check];
      if (before == null) {
        random = true;
      } else {
        circuit.detector(before.plus(now));
      }
      expected[check] = now;
    }
    // A random syndrome has nothing to be compared with but its metachecks.
    if (random && block.code().size(2 * ProductCode.level(basis)) > 0) {
      BitMatrix metachecks = block.code().metachecks(basis);
      IntStream.range(0, metachecks.rows())
          .forEach(
              row ->
                  circuit.detector(
                      Parity.of(metachecks.row(row).stream().map(check -> first + check))));
    }
  }
}
