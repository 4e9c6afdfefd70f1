package org.qweft.counts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.StatedCost;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Importer;

/** Reads logical counts in the QDK's keys, and stands a serial program in for them. */
@Component
public final class CountsImporter implements Importer {

  private static final Property<Integer> COMPUTING =
      Property.count(
          "qweft.counts.compute-qubits",
          "0",
          0,
          "the qubits that bare counts compute on at a time, unless they give numComputeQubits; 0 for not known");
  private static final Property<Integer> GATES_PER_READ =
      Property.count(
          "qweft.counts.gates-per-read",
          "0",
          0,
          "the Toffolis, T gates and rotations of bare counts for each qubit that is fetched from a memory, unless they give readFromMemoryCount; 0 for not known");

  private static final String BLANKS = "(?:\\s++|//.*+|/\\*(?s:.*?)\\*/)*+";
  private static final Pattern JSON_OBJECT =
      Pattern.compile(BLANKS + "(?:\\[" + BLANKS + ")?\\{" + BLANKS + "(\"|}\\s*$)");

  @Override
  public String name() {
    return "logical-counts";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(StatedCost.CNOTS, COMPUTING, GATES_PER_READ);
  }

  @Override
  public int confidence(Source source) {
    return JSON_OBJECT.matcher(source.text()).lookingAt() ? 50 : 0;
  }

  @Override
  public Program read(Source source, Settings settings) {
    CountsReader reader = new CountsReader(source);
    LogicalCounts counts = reader.read();
    int qubits = counts.numQubits();
    int cnots = settings.get(StatedCost.CNOTS);
    Optional<StandIn.Locality> stated = locality(reader, counts, settings);
    StandIn.Locality locality =
        stated.orElse(new StandIn.Locality(qubits, BigInteger.ZERO, BigInteger.ZERO));
    int computing = locality.computing();
    List<String> notes =
        new ArrayList<>(List.of(Compiled.STAND_IN + " with " + cnots + " CNOTs for each Toffoli."));
    List<Register> registers = new ArrayList<>(List.of(new Register("q", 0, computing)));
    if (computing < qubits) {
      registers.add(new Register("memory", computing, qubits - computing));
      notes.add(
          "Model: as stated, a memory keeps "
              + computing
              + " qubits at hand, fetches "
              + locality.reads()
              + " and writes back "
              + locality.writes()
              + ", in full columns.");
    }
    return new Program(
        qubits,
        registers,
        1,
        List.of(),
        new StandIn(counts, cnots).body(qubits, locality),
        notes,
        Optional.of(counts));
  }

  /**
   * Empty unless the counts or the properties state both the qubits at hand and the reads. Where no
   * writes are stated, every qubit that is fetched is written back.
   */
  private static Optional<StandIn.Locality> locality(
      CountsReader reader, LogicalCounts counts, Settings settings) {
    BigInteger gates = counts.cczCount().add(counts.tCount()).add(counts.rotationCount());
    Optional<BigInteger> computing =
        reader.find("numComputeQubits").or(() -> stated(settings, COMPUTING));
    Optional<BigInteger> reads =
        reader
            .find("readFromMemoryCount")
            .or(() -> stated(settings, GATES_PER_READ).map(gates::divide));
    if (computing.isEmpty() || reads.isEmpty()) {
      return Optional.empty();
    }
    BigInteger writes = reader.find("writeToMemoryCount").orElse(reads.get());
    return Optional.of(
        new StandIn.Locality(
            Math.min(counts.numQubits(), Math.max(StatedCost.QUBITS, computing.get().intValue())),
            reads.get().max(writes),
            writes));
  }

  private static Optional<BigInteger> stated(Settings settings, Property<Integer> property) {
    return Optional.of(settings.get(property)).filter(value -> value > 0).map(BigInteger::valueOf);
  }
}
