import pytest

from tests.helpers import periods, solved


@pytest.mark.parametrize("method", ["bnb", "anneal"])
def test_a_group_sits_in_the_section_that_meets_together_with_its_other_class(tables, method):
    folder = tables(
        courses="course,class,size\nA,A,9\nB,B2,9\nB,B1,9",
        groups="group,size,courses\nY,9,A;B",
        times=periods(1),
        rules="rule,classes\nmeet_together,A;B1",
    )
    solution = solved(folder, "--method", method)
    assert [item["class"] for item in solution["classes"] if item.get("groups")] == ["A", "B1"]
