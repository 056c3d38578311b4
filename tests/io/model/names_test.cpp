#include "acetate/io/model/names.hpp"

#include <gmock/gmock.h>

#include "acetate/io/model/locator.hpp"

namespace acetate::io {
namespace {

using testing::ElementsAre;

TEST(Names, ClashesGetTheNumberOfTheirInput) {
  const std::vector<WantedName> wanted = {{"Name", 1}, {"area", 1}, {"NAME", 2}, {"face_id", 2}};
  EXPECT_THAT(distinct_names(wanted, std::vector<std::string>{"face_id"}),
              ElementsAre("Name_1", "area", "NAME_2", "face_id_2"));
}

TEST(Names, ANumberedNameNeverTakesOneThatIsInUse) {
  const std::vector<WantedName> wanted = {{"fid", 1}, {"x", 1}, {"fid", 2}, {"x", 2}, {"x_1", 2}};
  EXPECT_THAT(distinct_names(wanted, std::vector<std::string>{"fid_1", "fid_2"}),
              ElementsAre("fid_1_1", "x_1_1", "fid_2_2", "x_2", "x_1"));
}

TEST(Locator, HidesPasswords) {
  const auto shown = without_secrets;
  EXPECT_EQ(shown("postgresql://ann:p@ss@db/gis"), "postgresql://ann:***@db/gis");
  EXPECT_EQ(shown("postgresql://ann@db:5432/gis?password=x&a=b"),
            "postgresql://ann@db:5432/gis?password=***&a=b");
  EXPECT_EQ(shown("PG:dbname=gis password='a \\' b' user=ann"),
            "PG:dbname=gis password=*** user=ann");
  EXPECT_EQ(shown("maps/a=b@2x.gpkg"), "maps/a=b@2x.gpkg");
}

}  // namespace
}  // namespace acetate::io
