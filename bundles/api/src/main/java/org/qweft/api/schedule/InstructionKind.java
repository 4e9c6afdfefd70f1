package org.qweft.api.schedule;

import java.util.Arrays;
import java.util.Set;

/**
 * The table of everything that a schedule can hold. A consumer switches over it with no default, so
 * that the build fails until a new entry is handled everywhere.
 */
public enum InstructionKind {
  PREPARE("prepare", Step.Prepare.class, Trait.ON_STORES),
  MEASURE("measure", Step.Measure.class, Trait.ON_STORES),
  CNOT("cnot", Step.Cnot.class, Trait.GUARDED),
  GPPM("gppm", Step.Gppm.class, Trait.GUARDED, Trait.NEEDS_ANCILLA),
  H_SWAP("h-swap", Step.HSwap.class),
  CZ_S("cz-s", Step.CzS.class),
  TRANSLATE("translate", Step.Translate.class, Trait.GUARDED),
  INJECT("inject", Step.Inject.class, Trait.MAGIC),
  SWITCH("switch", Step.Switch.class, Trait.ON_STORES, Trait.NEEDS_ANCILLA),
  ROTATE("rotate", Step.Rotate.class, Trait.GUARDED, Trait.MAGIC),
  SUPPLY("supply", Step.Supply.class, Trait.ON_STORES, Trait.MAGIC),
  FRAME("frame", Step.Frame.class, Trait.ON_STORES),
  ASSIGN("assign", Step.Assign.class),
  BRANCH("branch", Step.Branch.class, Trait.REGION),
  REPEAT("repeat", Step.Repeat.class, Trait.REGION),
  WHILE("while", Step.While.class, Trait.REGION),
  CALL("call", Step.Call.class, Trait.REGION),
  QUARTER_TURN("s", Step.QuarterTurn.class, Trait.GUARDED),
  ROUND("round", Step.Round.class),
  TRANSFER("transfer", Step.Transfer.class, Trait.ON_STORES, Trait.NEEDS_ANCILLA),
  CONSUME("consume", Step.Consume.class, Trait.GUARDED, Trait.MAGIC);

  /** What a kind of step may do, or needs. */
  public enum Trait {
    /** It may have a guard. */
    GUARDED,
    /** It may act on a block of a memory sector. */
    ON_STORES,
    /** It keeps an ancilla factory busy. */
    NEEDS_ANCILLA,
    /** It makes or uses a magic state, so it is no Clifford operation. */
    MAGIC,
    /** It runs other steps, after all that came before it have ended. */
    REGION
  }

  private static final ClassValue<InstructionKind> BY_TYPE =
      new ClassValue<>() {
        @Override
        protected InstructionKind computeValue(Class<?> type) {
          return Arrays.stream(values())
              .filter(kind -> kind.type == type)
              .findFirst()
              .orElseThrow();
        }
      };

  private final String jsonName;
  private final Class<? extends Step> type;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Set<Trait> traits;

  InstructionKind(String jsonName, Class<? extends Step> type, Trait... traits) {
    this.jsonName = jsonName;
    this.type = type;
    this.traits = Set.of(traits);
  }

  static InstructionKind of(Step step) {
    return BY_TYPE.get(step.getClass());
  }

  /** Its name in a saved schedule. */
  public String jsonName() {
    return jsonName;
  }

  /** Whether it acts on atoms. The rest is the controller's work. */
  public boolean isInstruction() {
    return Step.Instruction.class.isAssignableFrom(type);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }
}
