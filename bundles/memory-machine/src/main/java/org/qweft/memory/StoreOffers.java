package org.qweft.memory;

import java.util.List;
import java.util.Optional;
import org.qweft.api.InputException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.stores.StoreCode;
import org.qweft.beats.design.BeatCosts;
import org.qweft.beats.design.Storage;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Ladder;
import org.qweft.machine.context.Options;

/** Offers the codes and the kinds of port that the stores of a schedule could have. */
final class StoreOffers implements Storage.Offers {
  /** The ports take transfers in turn and in order, so further ones would stand idle. */
  private static final List<Integer> COUNTS = List.of(1, 2, 3, 4, 6, 8);

  @Override
  public int firstRung(BeatCosts patches, double nanos) {
    Ladder ladder = ladder(patches);
    return ladder.firstRung(
        block -> patches.packed().stores() * nanos / block.round() * block.failurePerRound(),
        patches.context().budget().total());
  }

  /** Each number of ports comes in each of their kinds. */
  @Override
  public Optional<Storage> at(BeatCosts patches, int rung, int ports) {
    return ladder(patches)
        .at(rung)
        .map(block -> Stores.withEachPort(patches, block))
        .filter(kinds -> ports >= 0 && ports / kinds.size() < COUNTS.size())
        .map(kinds -> kinds.get(ports % kinds.size()).withPorts(COUNTS.get(ports / kinds.size())));
  }

  private static Ladder ladder(BeatCosts patches) {
    Codes codes = patches.context().codes();
    Codes.Choice choice = codes.choose(Options.MEMORY_CODE);
    Sector sector = patches.packed().schedule().architecture().sectorOf(Role.STORE);
    choice.fixed().ifPresent(code -> requireFit(code, sector));
    return codes.ladder(choice, sector.family(), sector.grid());
  }

  private static void requireFit(BlockCode code, Sector sector) {
    if (!code.grid().equals(sector.grid())
        || code instanceof StoreCode == sector.family().equals(Sector.HGP)) {
      throw new InputException(
          Options.MEMORY_CODE.key(),
          code.parameters()
              + " does not fit this schedule, which needs "
              + Sector.title(sector.family())
              + " stores of k = "
              + sector.grid().cells());
    }
  }
}
