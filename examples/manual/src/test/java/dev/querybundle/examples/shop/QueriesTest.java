package dev.querybundle.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Like;
import dev.querybundle.examples.OnBothDatabases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class QueriesTest extends OnBothDatabases {
  @BeforeEach
  void addUsers() {
    Schema.migrate(db);
    AddUser.execute(db, 1, "ann", "ann@example.com");
    AddUser.execute(db, 2, "50% bob", null);
    AddUser.execute(db, 42, "500 cy", null);
  }

  @Test
  void callsAreTyped() {
    GetUser.Row user = GetUser.one(db, 42);
    long changed = SetStatus.execute(db, SetStatus.Status.SUSPENDED, List.of(1L, 2L));

    assertThat(user).isEqualTo(new GetUser.Row(42, "500 cy", null));
    assertThat(changed).isEqualTo(2);
  }

  @Test
  void anInvalidParamsCannotExist() {
    assertFails(2020, () -> new SetStatus.Params(SetStatus.Status.ACTIVE, List.of()));
    assertFails(2020, () -> new SetStatus.Params(null, List.of(1L)));
    assertFails(2020, () -> new SetStatus.Params(SetStatus.Status.ACTIVE, null));
    assertFails(2020, () -> new SetStatus.Params(SetStatus.Status.ACTIVE, Arrays.asList(1L, null)));
    assertFails(2020, () -> Register.Params.builder().id(5).name(" x").build());
    assertFails(2020, () -> Register.Params.builder().id(5).name(null).build());
    assertFails(2020, () -> new UpdateUser.Params(null, null, 1));
  }

  @Test
  void paramsCopiesItsLists() {
    List<Long> ids = new ArrayList<>(List.of(1L));
    SetStatus.Params params = new SetStatus.Params(SetStatus.Status.ACTIVE, ids);
    ids.clear();
    assertThat(params.ids()).containsExactly(1L).isUnmodifiable();
  }

  @Test
  void onlyTheFiltersGivenApply() {
    List<User> found =
        FindUsers.list(
            db,
            FindUsers.Params.builder()
                .name(Like.startsWith("50%"))
                .sort(FindUsers.Sort.NAME)
                .direction(FindUsers.Direction.DESC)
                .build());

    assertThat(found).containsExactly(new User(2, "50% bob", null));
    assertThat(FindUsers.list(db, FindUsers.Params.builder().build()))
        .extracting(User::id)
        .containsExactly(1L, 2L, 42L);
    assertThat(
            FindUsers.list(
                db,
                FindUsers.Params.builder()
                    .from(2)
                    .to(50)
                    .direction(FindUsers.Direction.DESC)
                    .build()))
        .extracting(User::id)
        .containsExactly(42L, 2L);
    assertFails(2010, () -> FindUsers.list(db, FindUsers.Params.builder().from(2).build()));
  }

  @Test
  void pagesFollowTheirKeys() {
    List<User> page = NextPage.list(db, NextPage.Params.builder().limit(2).build());
    User last = page.get(page.size() - 1);
    List<User> next =
        NextPage.list(
            db, NextPage.Params.builder().afterName(last.name()).afterId(last.id()).build());

    assertThat(page).extracting(User::id).containsExactly(2L, 42L);
    assertThat(next).extracting(User::id).containsExactly(1L);
  }

  @Test
  void anUpdateLeavesSetsOrClearsAColumn() {
    UpdateUser.executeOne(db, UpdateUser.Params.builder().id(1).name("anna").build());
    assertThat(GetUser.one(db, 1)).isEqualTo(new GetUser.Row(1, "anna", "ann@example.com"));

    UpdateUser.executeOne(db, UpdateUser.Params.builder().id(1).email(null).build());
    assertThat(GetUser.one(db, 1)).isEqualTo(new GetUser.Row(1, "anna", null));

    assertFails(2010, () -> UpdateUser.execute(db, UpdateUser.Params.builder().id(1).build()));
  }

  @Test
  void aValueLeftOutTakesItsColumnsDefault() {
    String status = Register.one(db, Register.Params.builder().id(5).name("di").build());

    assertThat(status).isEqualTo("active");
    assertThat(Register.one(db, Register.Params.builder().status("new").id(6).name("ed").build()))
        .isEqualTo("new");
  }

  @Test
  void aListMayBeEmptyOrHuge() {
    assertThat(CountOthers.one(db, List.of())).isEqualTo(3);
    assertThat(CountOthers.one(db, LongStream.rangeClosed(2, 100_001).boxed().toList()))
        .isEqualTo(1);
  }

  @Test
  void rowsComeAsScalarsOrOwnRecords() {
    assertThat(Emails.list(db)).containsExactly("ann@example.com", null, null);
    assertThat(Contacts.list(db)).startsWith(new Contact("ann", "ann@example.com"));
  }

  @Test
  void theCallerChoosesAmongTheColumnsThatItsRoleAllows() {
    List<Pick.Fields> email = List.of(Pick.Fields.EMAIL);
    assertThat(Pick.one(db, new Pick.Params(email, 1, "admin")))
        .isEqualTo(new Pick.Row(null, "ann@example.com"));
    assertFails(2020, () -> new Pick.Params(email, 1, "guest_7"));
    assertFails(2020, () -> new Pick.Params(email, 1, null));
  }
}
