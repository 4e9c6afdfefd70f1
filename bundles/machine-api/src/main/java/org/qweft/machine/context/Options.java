package org.qweft.machine.context;

import java.util.List;
import java.util.Map;
import org.qweft.api.Preset;
import org.qweft.api.Property;
import org.qweft.api.estimate.SiteCost;

/** The properties that the search and more than one machine read. */
public final class Options {
  public static final Property<Double> BUDGET =
      Property.number(
          "qweft.budget",
          "1e-3",
          "",
          "the probability that the whole run may fail",
          x -> x > 0 && x < 1,
          "a number between 0 and 1");
  public static final Property<String> CODE =
      new Property<>(
          "qweft.code",
          "auto",
          "",
          "the data blocks' code as n,k,d or l:exponents, which is used even if it misses the budget; auto searches HGP codes, and any every installed family",
          Options::code);

  public static final Property<String> ARCHITECTURE =
      Property.text(
          "qweft.architecture",
          "auto",
          "the machine: blocks, memory, patches or yoked, or a plugin's; auto is the better of blocks and memory, or blocks if the code or the strategy is set");
  public static final Property<String> MEMORY_CODE =
      new Property<>(
          "qweft.memory.code",
          "auto",
          "",
          "the stores' code, as for qweft.code or as lp:LIFT:EXPONENTS, bb:L,M:A:B or css:X_FILE,Z_FILE, which is used even if it misses the budget; auto searches HGP codes, and any every family",
          Options::storeCode);
  static final Property<String> MACHINES =
      Property.choice(
          "qweft.machines",
          List.of("all", "chosen"),
          "whether the other machines are searched too: all or chosen");
  public static final Property<String> REACTIVE =
      Property.choice(
          "qweft.patches.reactive",
          List.of("auto", "always", "never"),
          "whether patches run ahead of their outcomes, so that only the bases of readouts wait; auto searches both");
  public static final Property<Integer> PATCH_DISTANCE =
      new Property<>(
          "qweft.patches.distance",
          "0",
          "",
          "the single patches' distance, which is used even if it misses the budget; 0 to search",
          Options::patchDistance);
  public static final Property<Integer> MAX_AODS =
      Property.count(
          "qweft.limits.aods", "0", 0, "the most AODs that a design may have; 0 for no limit");
  public static final Property<Double> MAX_AREA =
      Property.nonNegative(
          "qweft.limits.area",
          "0",
          "mm^2",
          "the largest floor that a design may have; 0 for no limit");
  static final Property<Preset> SYNTHESIS_RULE =
      Preset.choice(
          "qweft.synthesis.rule",
          "sets the T count of a rotation: ancilla-free, or the QDK's mixed-fallback",
          "qweft.synthesis.",
          List.of(
              Map.entry("ancilla-free", Map.of()),
              Map.entry("mixed-fallback", Map.of("t-per-bit", "0.53", "t-offset", "4.86"))));
  static final Property<String> OBJECTIVE =
      Property.choice(
          "qweft.objective",
          List.of("space-time", "qubits", "time"),
          "what to make small: space-time, qubits or time");
  static final Property<Boolean> FRONTIER =
      Property.flag(
          "qweft.frontier", false, "whether to list the designs that trade qubits for time");
  public static final Property<Boolean> EXPLAIN =
      Property.flag(
          "qweft.explain",
          false,
          "whether an estimate says why its design was chosen and what would help most, which takes about ten more searches");
  static final Property<Boolean> DETAILS =
      Property.flag(
          "qweft.details",
          true,
          "whether an estimate has its range under the error fit's edges and the split of its runtime; a sweep's table leaves them out");
  public static final Property<String> REWRITES =
      Property.choice(
          "qweft.rewrites",
          List.of("auto", "never", "always"),
          "whether the program may be rewritten, by Hamming-weight phasing and by other forms of ripple-carry adders; auto prices it with and without");
  public static final Property<Integer> INLINING =
      Property.count(
          "qweft.inlining",
          "200000",
          0,
          "the gates that a program's text may grow to by writing out its calls; beyond that, subroutines are kept and compiled once");
  static final Property<String> SEARCH =
      Property.choice(
          "qweft.search",
          List.of("sampled", "full"),
          "sampled compiles a few plans, and compares those of a long program on a sample of it; full compiles every plan in whole, and replays many more designs");
  public static final Property<String> ERROR_MODEL =
      Property.text(
          "qweft.error-model",
          "calibrated",
          "how often an HGP block fails: calibrated, formula or xu2024");
  public static final Property<String> STRATEGY =
      Property.text(
          "qweft.strategy",
          "auto",
          "the compiler: layered, paper or gate-by-gate; auto is layered, and whatever plugins offer; patches is another name for qweft.architecture=memory");
  public static final Property<String> HARDWARE =
      Property.text("qweft.hardware.model", "neutral-atom", "the timing model");
  public static final Property<String> MAGIC =
      Property.text(
          "qweft.magic.source",
          "auto",
          "where magic states come from: distillation or cultivation; auto lets the search choose among all sources");
  public static final Property<Integer> LOOP_PASSES =
      Property.count(
          "qweft.loop-passes",
          "2",
          1,
          "the passes at which a loop that ends on an outcome is priced");
  static final Property<Integer> MAX_DISTANCE =
      Property.count(
          "qweft.limits.distance", "120", 3, "the largest code distance that the search tries");
  public static final Property<Double> MAX_QUBITS =
      Property.nonNegative(
          "qweft.limits.qubits",
          "0",
          "",
          "the most physical qubits that a design may have; 0 for no limit");
  public static final Property<Double> MAX_RUNTIME =
      Property.nonNegative(
          "qweft.limits.runtime", "0", "s", "the longest that a design may run; 0 for no limit");
  static final Property<Double> T_PER_BIT =
      Property.number(
          "qweft.synthesis.t-per-bit",
          "3",
          "",
          "T gates in a rotation for each bit of accuracy",
          x -> x > 0 && x <= 100,
          "a number above 0 and up to 100");
  static final Property<Double> T_OFFSET =
      Property.number(
          "qweft.synthesis.t-offset",
          "0",
          "",
          "T gates in a rotation besides those",
          x -> x >= 0 && x <= 1000,
          "a number from 0 to 1000");
  static final Property<Double> SURFACE_PREFACTOR =
      Property.positive(
          "qweft.surface.prefactor",
          "0.03",
          "",
          "prefactor A in P = A (p/p_th)^((d+1)/2), a surface-code patch's failure probability in d rounds; the baselines use it, and the machines too if it is changed or none was measured");
  static final Property<Double> SURFACE_THRESHOLD =
      Property.positive(
          "qweft.surface.threshold",
          "0.01",
          "",
          "threshold p_th in that formula for a surface-code patch, P = A (p/p_th)^((d+1)/2)");

  public static final List<Property<?>> ALL =
      List.of(
          BUDGET,
          ARCHITECTURE,
          MEMORY_CODE,
          MACHINES,
          PATCH_DISTANCE,
          REACTIVE,
          MAX_AODS,
          MAX_AREA,
          SYNTHESIS_RULE,
          CODE,
          OBJECTIVE,
          FRONTIER,
          SiteCost.WANTED,
          DETAILS,
          EXPLAIN,
          REWRITES,
          INLINING,
          SEARCH,
          ERROR_MODEL,
          STRATEGY,
          HARDWARE,
          MAGIC,
          LOOP_PASSES,
          MAX_DISTANCE,
          MAX_QUBITS,
          MAX_RUNTIME,
          T_PER_BIT,
          T_OFFSET,
          SURFACE_PREFACTOR,
          SURFACE_THRESHOLD);

  private Options() {}

  private static String code(String text) {
    String bare = text.replaceAll("[\\[\\]\\s]", "");
    if (!bare.matches("auto|any|\\d{1,15},\\d{1,9},\\d{1,9}|[\\w-]+:.+")) {
      throw new IllegalArgumentException("auto, or n,k,d such as 117,9,4, or l:exponents");
    }
    return bare;
  }

  /** A store may also have a name of its own, and the names of its files keep their spaces. */
  private static String storeCode(String text) {
    return text.strip().matches("[a-zA-Z][\\w-]*(:.+)?") ? text.strip() : code(text);
  }

  private static int patchDistance(String text) {
    int distance = text.matches("\\d{1,3}") ? Integer.parseInt(text) : 1;
    if (distance != 0 && (distance < 3 || distance % 2 == 0)) {
      throw new IllegalArgumentException("0, or an odd number from 3 to 999");
    }
    return distance;
  }
}
