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
import org.qweft.api.service.Importer;

/** Reads logical counts in the QDK's keys, and stands a serial program in for them. */
@Component
public final class CountsImporter implements Importer {
  private static final Property<Integer> CLIFFORDS =
      Property.count(
          "qweft.counts.cnots-per-toffoli",
          "6",
          0,
          "the CNOTs assumed for each Toffoli of a bare list of counts");
  private static final Property<Integer> COMPUTING =
      Property.count(
          "qweft.counts.compute-qubits",
          "128",
          3,
          "the qubits that bare counts are taken to compute on, unless they give numComputeQubits; the rest may lie in a memory");
  private static final Property<Integer> GATES_PER_READ =
      Property.count(
          "qweft.counts.gates-per-read",
          "25",
          1,
          "the Toffolis, T gates and rotations for each qubit that is fetched from a memory and written back, unless the counts give their own");
  private static final String BLANKS = "(?:\\s++|//.*+|/\\*(?s:.*?)\\*/)*+";
  private static final Pattern JSON_OBJECT =
      Pattern.compile(BLANKS + "(?:\\[" + BLANKS + ")?\\{" + BLANKS + "(\"|}\\s*$)");

  @Override
  public String name() {
    return "logical-counts";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(CLIFFORDS, COMPUTING, GATES_PER_READ);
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
    int cnots = settings.get(CLIFFORDS);
    // The stand-in's own gates need three qubits at hand.
    int computing =
        Math.min(
            qubits,
            reader
                .find("numComputeQubits")
                .map(given -> Math.max(3, given.intValue()))
                .orElse(settings.get(COMPUTING)));
    Optional<BigInteger> givenReads = reader.find("readFromMemoryCount");
    Optional<BigInteger> givenWrites = reader.find("writeToMemoryCount");
    BigInteger assumed =
        counts
            .cczCount()
            .add(counts.tCount())
            .add(counts.rotationCount())
            .divide(BigInteger.valueOf(settings.get(GATES_PER_READ)));
    BigInteger writes = givenWrites.or(() -> givenReads).orElse(assumed);
    BigInteger reads = givenReads.orElse(writes).max(writes);
    List<String> notes =
        new ArrayList<>(
            List.of(
                "Model: the counts are priced as a serial program with "
                    + cnots
                    + " CNOTs for each Toffoli."));
    List<Register> registers = new ArrayList<>(List.of(new Register("q", 0, computing)));
    if (computing < qubits) {
      registers.add(new Register("memory", computing, qubits - computing));
      notes.add(
          "Model: a memory keeps "
              + computing
              + " qubits at hand"
              + (reader.find("numComputeQubits").isPresent() ? "" : " (" + COMPUTING.key() + ")")
              + ", fetches "
              + reads
              + " and writes back "
              + writes
              + (givenReads.or(() -> givenWrites).isPresent()
                  ? ""
                  : " (" + GATES_PER_READ.key() + ")")
              + ", in full columns.");
    }
    return new Program(
        qubits,
        registers,
        1,
        List.of(),
        new StandIn(counts, cnots).body(qubits, new StandIn.Locality(computing, reads, writes)),
        notes,
        Optional.of(counts));
  }
}
