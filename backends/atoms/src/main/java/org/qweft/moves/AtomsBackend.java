package org.qweft.moves;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.internal.calls.ExprTrees;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.moves.Pattern;
import org.qweft.api.program.Expr;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MovePlanner;

/** The floor plan, every move and the classical logic, as JSON. */
@Component
public final class AtomsBackend implements Backend {
  private static final int VERSION = 3;

  private final MovePlanner planner;

  @Activate
  public AtomsBackend(@Reference MovePlanner planner) {
    this.planner = planner;
  }

  @Override
  public String name() {
    return "atoms";
  }

  @Override
  public String description() {
    return "all that a controller needs to run the program on atoms, as JSON";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(MovePlanner.MAX_INSTRUCTIONS);
  }

  @Override
  public Map<String, String> defaults() {
    return MovePlanner.DEFAULTS;
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Settings settings = request.provenance().settings();
    MovePlan plan = planner.plan(request);
    ExprTrees trees = new ExprTrees();
    Map<String, Object> root = new LinkedHashMap<>();
    root.put("format", "qweft-atoms");
    root.put("version", VERSION);
    root.put(
        "provenance",
        new TreeMap<>(
            Map.of(
                "version",
                request.provenance().version(),
                "inputSha256",
                request.provenance().inputSha256(),
                "properties",
                settings.values())));
    root.put("rules", plan.rules());
    root.put("banks", plan.banks());
    root.put("machines", plan.machines());
    // The tables are known once the expressions have been written.
    root.put("tables", (Iterable<Object>) () -> List.<Object>copyOf(trees.tables()).iterator());
    Writer out = outputs.open("moves.json");
    JsonMapper.builder()
        .addMixIn(Action.class, NamedSteps.class)
        .addModule(
            new SimpleModule()
                .addSerializer(Expr.class, as(trees::of))
                .addSerializer(Pattern.class, as(Pattern::terms)))
        .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
        .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
        .build()
        .writeValue(out, root);
    out.write('\n');
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "step")
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Action.Event.class, name = "event"),
    @JsonSubTypes.Type(value = Action.Decode.class, name = "decode"),
    @JsonSubTypes.Type(value = Action.Assign.class, name = "assign"),
    @JsonSubTypes.Type(value = Action.Frame.class, name = "frame"),
    @JsonSubTypes.Type(value = Action.Supply.class, name = "supply"),
    @JsonSubTypes.Type(value = Action.Order.class, name = "order"),
    @JsonSubTypes.Type(value = Action.Call.class, name = "call"),
    @JsonSubTypes.Type(value = Action.Branch.class, name = "branch"),
    @JsonSubTypes.Type(value = Action.While.class, name = "while")
  })
  private interface NamedSteps {}

  /** Writes each value as what a function makes of it. */
  private static <T> JsonSerializer<T> as(Function<T, Object> form) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator json, SerializerProvider provider)
          throws IOException {
        provider.defaultSerializeValue(form.apply(value), json);
      }
    };
  }
}
