package org.qweft.schedule;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.internal.calls.ExprTrees;
import org.qweft.api.program.Expr;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Output;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Backend;
import org.qweft.api.stores.StoreCode;

/** Streams a schedule out, one step to a line. */
final class ScheduleWriter {
  /** Marks the arrays whose items each get a line. */
  private static final String LINES = "lines";

  private static final class LineBreaks extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1L;

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
      if (LINES.equals(json.currentValue())) {
        json.writeRaw('\n');
      }
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(',');
      beforeArrayValues(json);
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getNestingDepth() == 1 ? ",\n" : ",");
    }
  }

  private final JsonGenerator json;
  private final ExprTrees trees = new ExprTrees();

  private ScheduleWriter(JsonGenerator json) {
    this.json = json;
  }

  static void write(Backend.Request request, Writer out) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .streamWriteConstraints(
                StreamWriteConstraints.builder().maxNestingDepth(Node.MAX_DEPTH).build())
            .build();
    try (JsonGenerator json = factory.createGenerator(out)) {
      json.setPrettyPrinter(new LineBreaks());
      new ScheduleWriter(json).document(request);
      json.writeRaw('\n');
    }
  }

  private void document(Backend.Request request) throws IOException {
    LogicalCounts counts = request.compiled().logicalCounts();
    Provenance provenance = request.provenance();
    json.writeStartObject();
    fields(
        "format",
        ScheduleFormat.FORMAT,
        "version",
        ScheduleFormat.VERSION,
        "schedule",
        request.compiled().schedule(),
        "notes",
        request.compiled().notes(),
        "modelledShare",
        request.compiled().modelledShare());
    fields("tables", trees.tables());
    json.writeObjectFieldStart("logicalCounts");
    fields(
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
        counts.measurementCount());
    json.writeEndObject();
    json.writeObjectFieldStart("provenance");
    fields(
        "version",
        provenance.version(),
        "input",
        provenance.input(),
        "inputSha256",
        provenance.inputSha256(),
        "properties",
        provenance.settings().values());
    json.writeEndObject();
    fields("design", request.estimate().design());
    json.writeEndObject();
  }

  private void fields(Object... keysAndValues) throws IOException {
    for (int i = 0; i < keysAndValues.length; i += 2) {
      json.writeFieldName((String) keysAndValues[i]);
      value(keysAndValues[i + 1]);
    }
  }

  private void value(Object value) throws IOException {
    if (value instanceof List<?> list) {
      json.writeStartArray(!list.isEmpty() && list.get(0) instanceof Step ? LINES : null);
      for (Object item : list) {
        value(item);
      }
      json.writeEndArray();
    } else if (value instanceof Cell cell) {
      json.writeArray(new int[] {cell.row(), cell.column()}, 0, 2);
    } else if (value instanceof Role role) {
      json.writeString(role.name().toLowerCase(Locale.ROOT));
    } else if (value instanceof Enum<?> constant) {
      json.writeString(constant.name());
    } else if (value instanceof Expr expr) {
      value(trees.of(expr));
    } else if (value instanceof String || value instanceof Number) {
      json.writeObject(value);
    } else {
      json.writeStartObject();
      members(value);
      json.writeEndObject();
    }
  }

  private void members(Object value) throws IOException {
    if (value instanceof Step step) {
      fields(step.kind().isInstruction() ? "op" : "step", step.kind().jsonName());
      fields(StepFields.of(step).toArray());
      if (step.guard() != Step.ALWAYS) {
        fields("guard", step.guard());
      }
      if (step.site().line() > 0) {
        fields("line", step.site().line());
      }
      if (!step.site().subroutine().isEmpty()) {
        fields("subroutine", step.site().subroutine());
      }
    } else if (value instanceof Output output) {
      fields("name", output.name(), "bits", output.bits());
    } else if (value instanceof Schedule schedule) {
      fields(
          "architecture",
          schedule.architecture().name(),
          "side",
          schedule.side(),
          "blocks",
          schedule.blocks(),
          "variables",
          schedule.variables(),
          "slots",
          schedule.slots(),
          "outputs",
          schedule.outputs(),
          "steps",
          schedule.steps(),
          "routines",
          schedule.routines());
      Optional<Sector> stores =
          schedule
              .architecture()
              .sector(Sector.Purpose.MEMORY)
              .filter(own -> !own.family().equals(Sector.HGP));
      if (stores.isPresent()) {
        fields(
            "stores",
            new TreeMap<>(
                Map.of("family", stores.get().family(), "columns", stores.get().grid().columns())));
      }
      if (schedule.synthesis().isPresent()) {
        fields("synthesis", schedule.synthesis().get());
      }
    } else if (value instanceof Synthesis synthesis) {
      fields(
          "accuracy",
          synthesis.accuracy(),
          "tCount",
          synthesis.tCount(),
          "standIn",
          synthesis.standIn());
    } else if (value instanceof Design design) {
      fields(
          "code",
          design.processor().code(),
          "scratchBlocks",
          design.scratchBlocks(),
          "ancillaFactories",
          design.ancillaFactories(),
          "factories",
          design.factories());
      if (design.memory().isPresent()) {
        fields("storeCode", design.home().code());
      }
    } else if (value instanceof Factory factory) {
      fields(
          "stage",
          factory.stage(),
          "state",
          factory.state(),
          "copies",
          factory.copies(),
          "outputBlocks",
          factory.outputBlocks(),
          "schedule",
          factory.schedule(),
          "design",
          factory.design());
    } else if (value instanceof StoreCode code) {
      fields("n", code.n(), "k", code.k(), "d", code.d(), "definition", code.definition());
    } else if (value instanceof Code code) {
      fields(
          "n",
          code.n(),
          "k",
          code.k(),
          "d",
          code.d(),
          "circulant",
          code.circulant(),
          "exponents",
          code.exponents());
    } else if (value instanceof BlockCode code) {
      // The format asks every code but a store for exponents, and other families have none.
      fields("n", code.n(), "k", code.k(), "d", code.d(), "circulant", 1, "exponents", "");
    } else {
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        fields(entry.getKey(), entry.getValue());
      }
    }
  }
}
