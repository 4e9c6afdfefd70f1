package org.qweft.blocks.pricing;

import java.util.List;
import java.util.Locale;
import org.qweft.api.Property;
import org.qweft.machine.context.Context;

/** The properties of the machine of blocks. */
public final class BlockOptions {
  /** How magic states reach HGP blocks. */
  public enum Batches {
    AUTO,
    PORT,
    DIAGONAL,
    BLOCK
  }

  private static final Property<String> FACTORY_CODES =
      Property.choice(
          "qweft.magic.codes",
          List.of("any", "hgp"),
          "whether a factory may use surface patches too: any or hgp");
  private static final Property<String> BATCHES =
      Property.choice(
          "qweft.magic.batches",
          List.of("auto", "port", "diagonal", "block"),
          "how magic states reach HGP blocks: from patches through a port, on a block's diagonal, or in a whole block where a layer is wide; auto tries all");
  private static final Property<Double> INJECTION =
      Property.nonNegative(
          "qweft.magic.injection-factor",
          "0",
          "",
          "an injected state's error over p times the logical weight; 0 for the error model's");

  public static final List<Property<?>> ALL = List.of(FACTORY_CODES, BATCHES, INJECTION);

  private BlockOptions() {}

  public static Batches batches(Context context) {
    return Batches.valueOf(context.goal().settings().get(BATCHES).toUpperCase(Locale.ROOT));
  }

  public static boolean factoriesUsePatches(Context context) {
    return context.goal().settings().get(FACTORY_CODES).equals("any");
  }

  /** An injected state's error, over p times the logical weight. */
  public static double injectionFactor(Context context) {
    double stated = context.goal().settings().get(INJECTION);
    return stated > 0 ? stated : context.errors().injectionFactor();
  }
}
