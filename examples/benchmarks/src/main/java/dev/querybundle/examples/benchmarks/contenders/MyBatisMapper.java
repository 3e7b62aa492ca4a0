package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.math.BigDecimal;
import java.util.List;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.Update;
import org.jspecify.annotations.Nullable;

/** Without a {@code jdbcType}, MyBatis may ask the driver for each parameter's on every call. */
interface MyBatisMapper {
  /** A row of the join. MyBatis cannot fill a record's list from an annotated join. */
  record DiscSong(
      long discId,
      String title,
      @Nullable Long songId,
      String name,
      @Nullable String composer,
      BigDecimal price) {}

  @Select(
      JoinedDiscs.SELECT
          + "#{first,jdbcType=BIGINT} AND #{last,jdbcType=BIGINT}"
          + JoinedDiscs.ORDER)
  List<DiscSong> discSongs(@Param("first") long first, @Param("last") long last);

  @Select(ByHand.TRACKS + " WHERE track_id = #{id,jdbcType=BIGINT}")
  Track byKey(long id);

  @Select(ByHand.TRACKS + " WHERE track_id > #{id,jdbcType=BIGINT} ORDER BY track_id LIMIT 1000")
  List<Track> after(long id);

  @Select({
    "<script>",
    ByHand.TRACKS,
    "WHERE track_id IN",
    "<foreach item='id' collection='ids' open='(' separator=',' close=')'>",
    "#{id,jdbcType=BIGINT}",
    "</foreach>",
    "ORDER BY track_id",
    "</script>"
  })
  List<Track> byKeys(@Param("ids") List<Long> ids);

  @Insert({
    ByHand.INTO_PLAY,
    "(#{id,jdbcType=BIGINT}, #{trackId,jdbcType=BIGINT}, #{listener,jdbcType=VARCHAR},",
    "#{milliseconds,jdbcType=BIGINT}, #{royalty,jdbcType=NUMERIC})"
  })
  void addPlay(Play play);

  @Insert({
    "INSERT INTO purchase (purchase_id, customer)",
    "VALUES (#{id,jdbcType=BIGINT}, #{customer,jdbcType=VARCHAR})"
  })
  void addPurchase(Order order);

  @Insert({
    ByHand.INTO_LINE,
    "(#{id,jdbcType=BIGINT}, #{position,jdbcType=INTEGER},",
    "#{track.trackId,jdbcType=BIGINT}, #{track.unitPrice,jdbcType=NUMERIC})"
  })
  void addLine(@Param("id") long id, @Param("position") int position, @Param("track") Track track);

  @Update(
      "UPDATE purchase SET total = #{total,jdbcType=NUMERIC} WHERE purchase_id = #{id,jdbcType=BIGINT}")
  void setTotal(@Param("total") BigDecimal total, @Param("id") long id);
}
