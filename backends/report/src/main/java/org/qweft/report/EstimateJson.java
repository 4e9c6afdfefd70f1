package org.qweft.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.CallCost;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Explanation;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;

/** The JSON of an estimate, under the QDK's names where it has them. A null is left out. */
record EstimateJson(
    String format,
    int version,
    @Nullable AlgorithmJson algorithm,
    LogicalCounts logicalCounts,
    double modelledShare,
    boolean extrapolated,
    PhysicalCounts physicalCounts,
    CodeJson code,
    ScheduleJson schedule,
    Map<String, Number> errors,
    Map<String, MachineJson> machines,
    Map<String, BaselineJson> baselines,
    DesignJson design,
    String verdict,
    LimitedBy limitedBy,
    @Nullable UncertaintyJson uncertainty,
    @Nullable ExplanationJson explanation,
    @Nullable List<PointJson> frontier,
    @Nullable List<SiteJson> bySource,
    @Nullable CallJson callTree,
    List<String> assumptions,
    List<String> warnings,
    ProvenanceJson provenance) {
  private static final int VERSION = 3;

  static EstimateJson of(Estimate estimate, Provenance provenance) {
    Estimate.Work work = estimate.work();
    Map<String, Number> errors = new LinkedHashMap<>();
    errors.put("budget", estimate.budget());
    errors.put("total", estimate.errors().total());
    errors.putAll(parts(estimate.errors()));
    BlockCode code = estimate.design().home().code();
    return new EstimateJson(
        "qweft-estimate",
        VERSION,
        estimate.algorithm().map(own -> AlgorithmJson.of(own, estimate)).orElse(null),
        estimate.logicalCounts(),
        estimate.modelledShare(),
        estimate.isExtrapolated(),
        new PhysicalCounts(
            estimate.qubits().total(),
            estimate.runtime().total(),
            parts(estimate.qubits()),
            parts(estimate.runtime()),
            estimate.footprint().aods(),
            estimate.footprint().area()),
        CodeJson.of(code),
        new ScheduleJson(
            work.blocks(), work.gppms(), work.dataGppms(), work.rounds(), work.roundNanos()),
        errors,
        byKey(estimate.machines(), MachineResult::architecture, MachineJson::of),
        byKey(estimate.baselines(), Baseline::key, BaselineJson::of),
        DesignJson.of(estimate.design()),
        Verdict.of(estimate),
        new LimitedBy(estimate.qubits().largest().key(), estimate.runtime().largest().key()),
        estimate.uncertainty().map(range -> UncertaintyJson.of(range, code)).orElse(null),
        estimate.explanation().map(ExplanationJson::of).orElse(null),
        PointJson.frontier(estimate.frontier()),
        provenance.settings().get(SiteCost.WANTED)
            ? estimate.sites().stream().map(SiteJson::of).toList()
            : null,
        estimate.calls().map(CallJson::of).orElse(null),
        estimate.assumptions(),
        estimate.warnings(),
        new ProvenanceJson(
            provenance.version(),
            provenance.input(),
            provenance.inputSha256(),
            estimate.models(),
            provenance.settings().values(),
            provenance.changed(),
            provenance.conditions().phrases()));
  }

  private static Map<String, Number> parts(Breakdown breakdown) {
    return byKey(breakdown.parts(), Share::key, Share::amount);
  }

  private static <T, V> Map<String, V> byKey(
      Collection<T> items, Function<T, String> key, Function<T, V> value) {
    Map<String, V> all = new LinkedHashMap<>();
    items.forEach(item -> all.put(key.apply(item), value.apply(item)));
    return all;
  }

  /** The runtime is that of all the shots, one after another. */
  record AlgorithmJson(String name, Map<String, Object> parameters, double shots, double runtime) {
    static AlgorithmJson of(Algorithm.Summary algorithm, Estimate shot) {
      return new AlgorithmJson(
          algorithm.name(),
          algorithm.parameters(),
          algorithm.shots(),
          algorithm.shots() * shot.runtime().total().doubleValue());
    }
  }

  record PhysicalCounts(
      Number physicalQubits,
      Number runtime,
      Map<String, Number> qubitsFor,
      Map<String, Number> runtimeFor,
      long aods,
      double area) {}

  record ScheduleJson(
      long blocks, BigInteger gppms, BigInteger dataGppms, BigInteger rounds, double roundTime) {}

  record LimitedBy(String qubits, String runtime) {}

  record ProvenanceJson(
      String version,
      String input,
      String inputSha256,
      Map<String, String> models,
      Map<String, String> properties,
      Map<String, String> changed,
      List<String> conditions) {}

  record CodeJson(long n, int k, int d) {
    static CodeJson of(BlockCode code) {
      return new CodeJson(code.n(), code.k(), code.d());
    }
  }

  record PointJson(
      long physicalQubits, long magicStateQubits, BigInteger runtime, double error, CodeJson code) {
    static @Nullable PointJson of(Optional<Estimate.Point> design) {
      return design.map(PointJson::of).orElse(null);
    }

    static PointJson of(Estimate.Point point) {
      return new PointJson(
          point.physicalQubits(),
          point.magicStateQubits(),
          point.runtime(),
          point.error(),
          CodeJson.of(point.code()));
    }

    static @Nullable List<PointJson> frontier(List<Estimate.Point> points) {
      return points.isEmpty() ? null : points.stream().map(PointJson::of).toList();
    }
  }

  /** A design, or the reason why there is none. */
  record Outcome(@JsonUnwrapped @Nullable PointJson design, @Nullable String reason) {
    static Outcome of(Optional<Estimate.Point> design, String reason) {
      return new Outcome(PointJson.of(design), design.isPresent() ? null : reason);
    }
  }

  record MachineJson(
      @JsonUnwrapped Outcome best,
      String title,
      String colour,
      String family,
      boolean extrapolated,
      @Nullable List<PointJson> frontier) {
    static MachineJson of(MachineResult machine) {
      return new MachineJson(
          Outcome.of(machine.best(), machine.reason()),
          machine.title(),
          machine.colour(),
          machine.family(),
          machine.isExtrapolated(),
          PointJson.frontier(machine.frontier()));
    }
  }

  record BaselineJson(
      long physicalQubits, BigInteger runtime, int distance, long patches, BigInteger cycles) {
    static BaselineJson of(Baseline own) {
      return new BaselineJson(
          own.physicalQubits(), own.runtime(), own.distance(), own.patches(), own.cycles());
    }
  }

  record SiteJson(int line, String subroutine, BigInteger gppms, double runtime) {
    static SiteJson of(SiteCost cost) {
      return new SiteJson(cost.site().line(), cost.site().subroutine(), cost.gppms(), cost.nanos());
    }
  }

  record CallJson(
      String subroutine,
      BigInteger calls,
      BigInteger magicStates,
      double runtime,
      List<CallJson> callees) {
    static CallJson of(CallCost cost) {
      return new CallJson(
          cost.subroutine(),
          cost.calls(),
          cost.magicStates(),
          cost.nanos(),
          cost.callees().stream().map(CallJson::of).toList());
    }
  }

  record DesignJson(
      String architecture,
      List<SectorJson> sectors,
      String kind,
      CodeJson code,
      int dataBlocks,
      int storeBlocks,
      int scratchBlocks,
      int ancillaFactories,
      List<FactoryJson> factories) {
    static DesignJson of(Design design) {
      return new DesignJson(
          design.architecture(),
          design.sectors().stream().map(SectorJson::of).toList(),
          design.kind(),
          CodeJson.of(design.processor().code()),
          design.processor().blocks(),
          design.memory().map(SectorDesign::blocks).orElse(0),
          design.scratchBlocks(),
          design.ancillaFactories(),
          design.factories().stream().map(FactoryJson::of).toList());
    }
  }

  record SectorJson(
      String name,
      String purpose,
      String family,
      @JsonUnwrapped CodeJson code,
      int blocks,
      long physicalQubits) {
    static SectorJson of(SectorDesign design) {
      Sector sector = design.sector();
      return new SectorJson(
          sector.name(),
          sector.purpose().name().toLowerCase(Locale.ROOT),
          sector.family(),
          CodeJson.of(design.code()),
          design.blocks(),
          design.physicalQubits());
    }
  }

  record FactoryJson(
      String stage,
      MagicState state,
      int copies,
      long physicalQubits,
      double period,
      double error,
      @JsonUnwrapped DesignJson design) {
    static FactoryJson of(Factory factory) {
      return new FactoryJson(
          factory.stage(),
          factory.state(),
          factory.copies(),
          factory.qubits(),
          factory.periodNanos(),
          factory.error(),
          DesignJson.of(factory.design()));
    }
  }

  record UncertaintyJson(
      int distance,
      double errorRate,
      Uncertainty.Sampled sampled,
      @Nullable PointJson best,
      @Nullable PointJson worst,
      Uncertainty.@Nullable Errors chosenError,
      Map<String, Outcome> otherModels) {
    static UncertaintyJson of(Uncertainty range, BlockCode code) {
      return new UncertaintyJson(
          code.d(),
          range.errorRate(),
          range.sampled(),
          PointJson.of(range.best()),
          PointJson.of(range.worst()),
          range.chosen().orElse(null),
          byKey(
              range.otherModels().entrySet(),
              Map.Entry::getKey,
              other ->
                  Outcome.of(other.getValue(), "No design for this schedule meets the goal.")));
    }
  }

  record ExplanationJson(
      List<String> reasons, List<AlternativeJson> rejected, List<AlternativeJson> levers) {
    static ExplanationJson of(Explanation why) {
      return new ExplanationJson(
          why.reasons(),
          why.rejected().stream().map(AlternativeJson::of).toList(),
          why.levers().stream().map(AlternativeJson::of).toList());
    }
  }

  record AlternativeJson(
      String name, String setting, String verdict, @JsonUnwrapped @Nullable PointJson design) {
    static AlternativeJson of(Explanation.Alternative other) {
      return new AlternativeJson(
          other.name(), other.setting(), other.verdict(), PointJson.of(other.design()));
    }
  }
}
