package org.qweft.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.IOException;
import java.io.Writer;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.Backend;

/** The estimate as JSON. */
@Component
public final class JsonReport implements Backend {
  /** Jackson is loaded only when JSON is first written, since that is a tenth of a short run. */
  private static final class Json {
    static final ObjectWriter WRITER =
        new ObjectMapper()
            .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
            .writer(
                new DefaultPrettyPrinter(
                        Separators.createDefaultInstance()
                            .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                    .withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE));
  }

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
    Writer out = outputs.open("estimate.json");
    Json.WRITER.writeValue(out, EstimateJson.of(request.estimate(), request.provenance()));
    out.write('\n');
  }
}
