package org.qweft.counts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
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
  private static final String BLANKS = "(?:\\s++|//.*+|/\\*(?s:.*?)\\*/)*+";
  private static final Pattern JSON_OBJECT =
      Pattern.compile(BLANKS + "\\{" + BLANKS + "(\"|}\\s*$)");

  @Override
  public String name() {
    return "logical-counts";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(CLIFFORDS);
  }

  @Override
  public int confidence(Source source) {
    return JSON_OBJECT.matcher(source.text()).lookingAt() ? 50 : 0;
  }

  @Override
  public Program read(Source source, Settings settings) {
    LogicalCounts counts = new CountsReader(source).read();
    int cnots = settings.get(CLIFFORDS);
    Site site = Site.NONE;
    // Each gate shares a qubit with the one before, and an H or a barrier keeps it from merging.
    Statement h = new Statement.Apply(Gate.H, List.of(0), site);
    Statement cnot = new Statement.Apply(Gate.CX, List.of(0, 1), site);
    Statement barrier = new Statement.Apply(Gate.BARRIER, List.of(0), site);
    List<Statement> body = new ArrayList<>();
    BiConsumer<BigInteger, List<Statement>> repeat =
        (times, pass) -> {
          if (times.signum() > 0) {
            body.add(new Statement.Repeat(times, pass, site));
          }
        };
    repeat.accept(
        counts.cczCount(),
        List.of(
            new Statement.Apply(Gate.CCZ, List.of(0, 1, 2), site),
            barrier,
            new Statement.Repeat(BigInteger.valueOf(cnots), List.of(cnot, barrier), site)));
    repeat.accept(
        counts.tCount(), List.of(new Statement.Phase(0, Expr.real(Math.PI / 4), site), h));
    repeat.accept(counts.rotationCount(), List.of(new Statement.Phase(0, Expr.real(1), site), h));
    repeat.accept(counts.measurementCount(), List.of(new Statement.Measure(0, 0, site), h));
    String note =
        "Model: the counts are priced as a serial program with "
            + cnots
            + " CNOTs for each Toffoli.";
    return new Program(
        counts.numQubits(),
        List.of(new Register("q", 0, counts.numQubits())),
        1,
        List.of(),
        body,
        List.of(note),
        Optional.of(counts));
  }
}
