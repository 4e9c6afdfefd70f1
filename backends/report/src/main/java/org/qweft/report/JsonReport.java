package org.qweft.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Explanation;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Backend;

/** The estimate as JSON, under the QDK's names where it has them. */
@Component
public final class JsonReport implements Backend {
  private static final int VERSION = 3;

  @Override
  public String name() {
    return "json";
  }

  @Override
  public String description() {
    return "the estimate, as JSON";
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Estimate estimate = request.estimate();
    Provenance provenance = request.provenance();
    LogicalCounts counts = estimate.logicalCounts();
    Estimate.Work work = estimate.work();
    Map<String, Object> errors =
        object("budget", estimate.budget(), "total", estimate.errors().total());
    errors.putAll(parts(estimate.errors()));
    Map<String, Object> baselines = object();
    estimate
        .baselines()
        .forEach(
            baseline ->
                baselines.put(
                    baseline.key(),
                    object(
                        "physicalQubits",
                        baseline.physicalQubits(),
                        "runtime",
                        baseline.runtime(),
                        "distance",
                        baseline.distance(),
                        "patches",
                        baseline.patches(),
                        "cycles",
                        baseline.cycles())));
    Map<String, Object> root =
        object(
            "format",
            "qweft-estimate",
            "version",
            VERSION,
            "logicalCounts",
            object(
                "numQubits",
                counts.numQubits(),
                "tCount",
                counts.tCount(),
                "cczCount",
                counts.cczCount(),
                "rotationCount",
                counts.rotationCount(),
                "rotationDepth",
                counts.rotationDepth(),
                "measurementCount",
                counts.measurementCount()),
            "modelledShare",
            estimate.modelledShare(),
            "physicalCounts",
            object(
                "physicalQubits",
                estimate.qubits().total(),
                "runtime",
                estimate.runtime().total(),
                "qubitsFor",
                parts(estimate.qubits()),
                "runtimeFor",
                parts(estimate.runtime()),
                "aods",
                estimate.footprint().aods(),
                "area",
                estimate.footprint().area()),
            "code",
            code(estimate.design().home().code()),
            "schedule",
            object(
                "blocks",
                work.blocks(),
                "gppms",
                work.gppms(),
                "dataGppms",
                work.dataGppms(),
                "rounds",
                work.rounds(),
                "roundTime",
                work.roundNanos()),
            "errors",
            errors,
            "machines",
            machines(estimate),
            "baselines",
            baselines,
            "design",
            design(estimate.design()),
            "verdict",
            Verdict.of(estimate),
            "limitedBy",
            object(
                "qubits",
                estimate.qubits().largest().key(),
                "runtime",
                estimate.runtime().largest().key()));
    estimate
        .uncertainty()
        .ifPresent(
            range -> root.put("uncertainty", uncertainty(range, estimate.design().home().code())));
    estimate
        .explanation()
        .ifPresent(
            why ->
                root.put(
                    "explanation",
                    object(
                        "reasons",
                        why.reasons(),
                        "rejected",
                        why.rejected().stream().map(JsonReport::alternative).toList(),
                        "levers",
                        why.levers().stream().map(JsonReport::alternative).toList())));
    if (!estimate.frontier().isEmpty()) {
      root.put("frontier", estimate.frontier().stream().map(JsonReport::point).toList());
    }
    if (Boolean.parseBoolean(provenance.settings().get(SiteCost.WANTED))) {
      root.put(
          "bySource",
          estimate.sites().stream()
              .map(
                  cost ->
                      object(
                          "line",
                          cost.site().line(),
                          "subroutine",
                          cost.site().subroutine(),
                          "gppms",
                          cost.gppms(),
                          "runtime",
                          cost.nanos()))
              .toList());
    }
    root.putAll(
        object(
            "assumptions",
            estimate.assumptions(),
            "warnings",
            estimate.warnings(),
            "provenance",
            object(
                "version",
                provenance.version(),
                "input",
                provenance.input(),
                "inputSha256",
                provenance.inputSha256(),
                "models",
                estimate.models(),
                "properties",
                provenance.settings().values())));
    try (JsonGenerator json =
        new JsonFactory()
            .createGenerator(outputs.open("estimate.json"))
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(
                  Separators.createDefaultInstance()
                      .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
              .withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE));
      write(json, root);
      json.writeRaw('\n');
    }
  }

  private static Map<String, Object> machines(Estimate estimate) {
    Map<String, Object> all = object();
    for (MachineResult machine : estimate.machines()) {
      Map<String, Object> own =
          machine.best().map(JsonReport::point).orElseGet(() -> object("reason", machine.reason()));
      if (machine.architecture().equals(Architecture.MEMORY)) {
        own.put("family", machine.family());
      }
      if (!machine.frontier().isEmpty()) {
        own.put("frontier", machine.frontier().stream().map(JsonReport::point).toList());
      }
      all.put(machine.architecture(), own);
    }
    return all;
  }

  private static Map<String, Object> alternative(Explanation.Alternative other) {
    Map<String, Object> object =
        object("name", other.name(), "setting", other.setting(), "verdict", other.verdict());
    other.design().map(JsonReport::point).ifPresent(object::putAll);
    return object;
  }

  private static Map<String, Object> sector(SectorDesign design) {
    Sector sector = design.sector();
    BlockCode code = design.code();
    return object(
        "name",
        sector.name(),
        "purpose",
        sector.purpose().name().toLowerCase(Locale.ROOT),
        "family",
        sector.family(),
        "n",
        code.n(),
        "k",
        code.k(),
        "d",
        code.d(),
        "blocks",
        design.blocks(),
        "physicalQubits",
        design.physicalQubits());
  }

  private static Map<String, Object> point(Estimate.Point point) {
    return object(
        "physicalQubits",
        point.physicalQubits(),
        "magicStateQubits",
        point.magicStateQubits(),
        "runtime",
        point.runtime(),
        "error",
        point.error(),
        "code",
        code(point.home()));
  }

  private static Map<String, Object> uncertainty(Uncertainty range, BlockCode code) {
    Map<String, Object> object =
        object(
            "distance",
            code.d(),
            "errorRate",
            range.errorRate(),
            "sampled",
            object(
                "largestDistance",
                range.largestDistance(),
                "lowestErrorRate",
                range.lowestErrorRate(),
                "highestErrorRate",
                range.highestErrorRate()));
    range.best().ifPresent(point -> object.put("best", point(point)));
    range.worst().ifPresent(point -> object.put("worst", point(point)));
    range
        .chosen()
        .ifPresent(
            errors ->
                object.put("chosenError", object("best", errors.best(), "worst", errors.worst())));
    Map<String, Object> others = object();
    range
        .otherModels()
        .forEach(
            (name, design) ->
                others.put(
                    name,
                    design
                        .map(JsonReport::point)
                        .orElseGet(
                            () ->
                                object("reason", "No design for this schedule meets the goal."))));
    object.put("otherModels", others);
    return object;
  }

  private static Map<String, Object> design(Design design) {
    return object(
        "architecture",
        design.architecture(),
        "sectors",
        design.sectors().stream().map(JsonReport::sector).toList(),
        "kind",
        design.kind(),
        "code",
        code(design.code()),
        "dataBlocks",
        design.dataBlocks(),
        "storeBlocks",
        design.storeBlocks(),
        "scratchBlocks",
        design.scratchBlocks(),
        "ancillaFactories",
        design.ancillaFactories(),
        "factories",
        design.factories().stream().map(JsonReport::factory).toList());
  }

  private static Map<String, Object> factory(Factory factory) {
    Map<String, Object> object =
        object(
            "stage",
            factory.stage(),
            "state",
            factory.state().name(),
            "copies",
            factory.copies(),
            "physicalQubits",
            factory.qubits(),
            "period",
            factory.periodNanos(),
            "error",
            factory.error());
    object.putAll(design(factory.design()));
    return object;
  }

  private static Map<String, Object> code(BlockCode code) {
    return object("n", code.n(), "k", code.k(), "d", code.d());
  }

  private static Map<String, Object> parts(Breakdown breakdown) {
    Map<String, Object> parts = object();
    breakdown.parts().forEach(part -> parts.put(part.key(), part.amount()));
    return parts;
  }

  private static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName((String) entry.getKey());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(json, item);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value);
    }
  }
}
