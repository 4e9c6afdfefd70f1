package org.qweft.schedule;

import java.io.IOException;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Source;
import org.qweft.api.service.Backend;
import org.qweft.api.service.ScheduleReader;

/** The saved schedule: versioned JSON, described by docs/schedule.schema.json. */
@Component
public final class ScheduleFormat implements Backend, ScheduleReader {
  static final String FORMAT = "qweft-schedule";
  static final int VERSION = 3;

  @Override
  public String name() {
    return "schedule";
  }

  @Override
  public String description() {
    return "the schedule and its factories, as JSON";
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    ScheduleWriter.write(request, outputs.open("schedule.json"));
  }

  @Override
  public Optional<Saved> read(Source source) {
    String text = source.text();
    return text.stripLeading().startsWith("{") && text.contains('"' + FORMAT + '"')
        ? Optional.of(ScheduleParser.parse(source))
        : Optional.empty();
  }
}
