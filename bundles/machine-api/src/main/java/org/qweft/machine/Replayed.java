package org.qweft.machine;

import java.util.List;
import org.qweft.api.Property;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Timetable;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;

/** A design whose every step was timed. No other design is compared, held to limits or reported. */
public interface Replayed {
  Figures figures();

  /** The design as a point of a frontier. */
  Estimate.Point point();

  /** It may take further replays, so only winners are asked. */
  Details describe();

  /** With at most so many entries for the processor and for each factory. */
  Timetable timetable(int limit);

  /** What the figures rest on, as sentences. */
  List<String> assumptions();

  /** Error models, plugins' too, report an error rate beyond their samples with this first word. */
  default boolean isExtrapolated() {
    return assumptions().stream().anyMatch(sentence -> sentence.startsWith("Extrapolation"));
  }

  /** The physical error rate, with idle noise, of the code that idle qubits lie in. */
  double errorRate();

  /** The error of this very design under other error rates. */
  double errorUnder(Context other);

  /** The settings that force a neighbouring code, which an explanation tries. */
  List<Setting> neighbours();

  /** A property's value, with the words that an explanation has for it. */
  record Setting(String name, String key, String value) {
    /** The setting that gives the property that code. */
    public static Setting forcing(Property<String> property, BlockCode code) {
      return new Setting(
          code.parameters(), property.key(), code.n() + "," + code.k() + "," + code.d());
    }
  }
}
