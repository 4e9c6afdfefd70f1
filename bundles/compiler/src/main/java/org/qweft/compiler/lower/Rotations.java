package org.qweft.compiler.lower;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Memo;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.compiler.synthesis.RossSelinger;

/**
 * Turns rotations into Clifford+T words where that is asked for. Each angle is synthesised once.
 */
public final class Rotations {
  public static final Property<String> METHOD =
      Property.choice(
          "qweft.synthesis.method",
          List.of("count", "ross-selinger"),
          "count prices a rotation by its T count; ross-selinger turns it into gates");

  private static final int MAX_CACHED = 100_000;

  private record Request(double angle, double accuracy) {}

  private final Memo<Request, String> words = new Memo<>(MAX_CACHED);

  /** What turns rotations into words, or null where they are only priced. */
  public @Nullable Words synthesiser(Settings settings, double accuracy) {
    return settings.get(METHOD).equals("count")
        ? null
        : new Words(
            (angle, within) ->
                words.get(new Request(angle, within), request -> RossSelinger.gates(angle, within)),
            accuracy);
  }
}
