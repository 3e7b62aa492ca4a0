package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Stock;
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

  @Select("SELECT milliseconds FROM track WHERE track_id = #{id,jdbcType=BIGINT}")
  long milliseconds(long id);

  @Select("SELECT media_type_id FROM track WHERE track_id = #{id,jdbcType=BIGINT}")
  long mediaType(long id);

  @Select("SELECT length(name) FROM track WHERE track_id = #{id,jdbcType=BIGINT}")
  long nameLength(long id);

  @Select("SELECT disc_id FROM song WHERE song_id = #{id,jdbcType=BIGINT}")
  long discOfSong(long id);

  @Select("SELECT length(name) FROM song WHERE song_id = #{id,jdbcType=BIGINT}")
  long songNameLength(long id);

  @Select("SELECT count(*) FROM disc WHERE disc_id = #{id,jdbcType=BIGINT}")
  long discCount(long id);

  @Select("SELECT count(*) FROM purchase WHERE purchase_id = #{id,jdbcType=BIGINT}")
  long purchaseCount(long id);

  @Select("SELECT count(*) FROM play WHERE play_id = #{id,jdbcType=BIGINT}")
  long playCount(long id);

  @Insert(
      ByHand.INTO_LINE
          + "(#{id,jdbcType=BIGINT}, 0, #{track,jdbcType=BIGINT}, #{price,jdbcType=NUMERIC})")
  void addOnlyLine(
      @Param("id") long id, @Param("track") long track, @Param("price") BigDecimal price);

  @Update({
    "UPDATE stock SET copies = #{copies,jdbcType=BIGINT}, shelf = #{shelf,jdbcType=VARCHAR}",
    "WHERE item_id = #{id,jdbcType=BIGINT}"
  })
  void updateStock(Stock stock);

  @Insert({
    "INSERT INTO stock (copies, shelf, item_id)",
    "VALUES (#{copies,jdbcType=BIGINT}, #{shelf,jdbcType=VARCHAR}, #{id,jdbcType=BIGINT})",
    ByHand.ON_STOCK_CONFLICT
  })
  void upsertStock(Stock stock);
}
