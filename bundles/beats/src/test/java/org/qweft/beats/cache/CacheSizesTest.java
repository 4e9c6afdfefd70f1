package org.qweft.beats.cache;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.service.PatchCompiler;

class CacheSizesTest {
  private static final PatchCompiler.Cache LEAST = new PatchCompiler.Cache(4, 3);

  /** A program that works on so many columns, and thrashes any smaller cache. */
  private static CacheSizes workingOn(int columns) {
    return new CacheSizes(
        2000,
        LEAST,
        new Caches.Ratios(8, 10, 200),
        size -> new PatchCompiler.Traffic(size < columns ? 1e6 : 100, 1e5, 100));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 7, 12, 40, 150})
  void theBestCacheJustHoldsWhatTheProgramWorksOn(int columns) {
    assertThat(workingOn(columns).best()).isBetween(columns, (int) (1.3 * columns));
  }

  @Test
  void aLeanCacheMayBeOnlySoMuchSlower() {
    assertThat(workingOn(10).leastWithin(100)).isEqualTo(10);
    assertThat(workingOn(10).leastWithin(1e4)).isEqualTo(LEAST.columns());
  }

  @Test
  void aCacheHoldsMostOfTheQubitsOnlyWhereThatPays() {
    assertThat(workingOn(150).large(1)).isEmpty();
    assertThat(workingOn(355).large(1).orElseThrow()).isBetween(355, 430);
    assertThat(workingOn(480).large(1)).isEmpty();
  }
}
