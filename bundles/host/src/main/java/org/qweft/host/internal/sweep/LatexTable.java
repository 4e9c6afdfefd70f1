package org.qweft.host.internal.sweep;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Conditions;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.schedule.Architecture;

/**
 * A sweep as a table for a paper: the chosen design beside the surface code's, with the conditions
 * at the foot.
 */
public final class LatexTable {

  private static final String DAGGER = "$^\\dagger$";

  private static final MathContext THREE_DIGITS = new MathContext(3);

  private LatexTable() {}

  public static String of(SweepTable table) {
    List<String> keys = table.keys();
    List<MachineResult> rivals =
        Stream.of(Architecture.PATCHES, Architecture.YOKED)
            .flatMap(
                name ->
                    table.lines().stream()
                        .flatMap(line -> line.result(name).stream())
                        .filter(own -> own.best().isPresent())
                        .limit(1))
            .toList();
    StringBuilder out =
        new StringBuilder(
                "% qweft-sweep, version "
                    + SweepTable.VERSION
                    + ". It needs \\usepackage{booktabs}.\n\\begin{tabular}{")
            .append("l".repeat(keys.size() + 3))
            .append("rr".repeat(rivals.size() + 1))
            .append("}\n\\toprule\n")
            .append(" & ".repeat(keys.size() + 1))
            .append("\\multicolumn{4}{c}{chosen design}");
    rivals.forEach(
        rival -> out.append(" & \\multicolumn{2}{c}{").append(escaped(rival.title())).append('}'));
    out.append(" \\\\\nprogram");
    keys.forEach(key -> out.append(" & ").append(escaped(Conditions.label(key))));
    out.append(" & machine & code")
        .append(" & atoms & time".repeat(rivals.size() + 1))
        .append(" \\\\\n\\midrule\n");
    for (SweepTable.Line line : table.lines()) {
      // The braces keep a name that begins with a bracket from being read as the last row's option.
      out.append("{}").append(escaped(line.program())).append(line.mark());
      keys.forEach(key -> out.append(" & ").append(typeset(Quantities.styled(line.value(key)))));
      out.append(" & ")
          .append(line.chosen().map(own -> escaped(own.title())).orElse("none"))
          .append(
              line.estimate()
                  .map(
                      estimate ->
                          " & $"
                              + SweepTable.code(estimate).parameters()
                              + (estimate.errors().total().doubleValue() > estimate.budget()
                                  ? "$ (over budget)"
                                  : "$"))
                  .orElse(" & --"))
          .append(cost(line.chosen()));
      rivals.forEach(rival -> out.append(cost(line.result(rival.architecture()))));
      out.append(" \\\\\n");
    }
    out.append("\\bottomrule\n");
    String note = "\\multicolumn{" + (keys.size() + 5 + 2 * rivals.size()) + "}{l}{\\footnotesize ";
    boolean hasDagger = out.indexOf(DAGGER) >= 0;
    out.append(note).append(typeset(table.caption())).append(".} \\\\\n");
    if (hasDagger) {
      out.append(note)
          .append(DAGGER)
          .append("Error rates are extrapolated beyond the samples.} \\\\\n");
    }
    if (table.lines().stream().anyMatch(line -> !line.mark().isEmpty())) {
      out.append(note)
          .append("A row from counts is a model: it prices a stand-in for the gates.} \\\\\n");
    }
    return out + "\\end{tabular}\n";
  }

  private static String cost(Optional<MachineResult> machine) {
    String mark = machine.filter(MachineResult::isExtrapolated).isPresent() ? DAGGER : "";
    return machine
        .flatMap(MachineResult::best)
        .map(
            point ->
                " & "
                    + Quantities.count(
                        new BigDecimal(point.physicalQubits()).round(THREE_DIGITS).toBigInteger())
                    + mark
                    + " & "
                    + typeset(Quantities.time(point.runtime())).replace(" us", " $\\mu$s"))
        .orElse(" & -- & --");
  }

  /** The text, with each number such as 2e-3 as a power of ten. */
  private static String typeset(String text) {
    return escaped(text)
        .replaceAll("(?<![\\w.])1e(-?\\d+)\\b", "\\$10^{$1}\\$")
        .replaceAll("(?<![\\w.])([\\d.]+)e(-?\\d+)\\b", "\\$$1\\\\times10^{$2}\\$");
  }

  private static String escaped(String text) {
    return Pattern.compile("[\\\\~^<>|{}$&#_%\\p{Cc}]")
        .matcher(text)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    switch (match.group()) {
                      case "\\" -> "\\textbackslash{}";
                      case "~" -> "\\textasciitilde{}";
                      case "^" -> "\\textasciicircum{}";
                      case "<" -> "\\textless{}";
                      case ">" -> "\\textgreater{}";
                      case "|" -> "\\textbar{}";
                      default ->
                          Character.isISOControl(match.group().charAt(0))
                              ? " "
                              : "\\" + match.group();
                    }));
  }
}
