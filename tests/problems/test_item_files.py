"""The capacity that a table of items states is found, or asked for."""

import pytest

from stochopt.problems.bits.items import read_items
from stochopt.problems.tables.choices import Choices, Question


@pytest.mark.parametrize(
    "text",
    [
        "3 10\n7 6\n5 5\n5 4\n",
        "3 10\r\n7 6\r\n5 5\r\n5 4\r\n0 1 1\r\n",
        "weight,value,capacity\n6,7,10\n5,5,\n4,5,",
        "Max weight,Weights,Profits\n10,6,7\n10,5,5\n10,4,5",
        "item,weight,value,,capacity,10\na,6,7\nb,5,5\nc,4,5",
        "Knapsack capacity: 10 kg\nitem,weight (kg),value\na,6,7\nb,5,5\nc,4,5",
        "item;weight_kg;value\na;6;7\nb;5;5\nc;4;5\n\nCapacity;10;kg",
        "capacity\n10\n\nw,p\n6,7\n5,5\n4,5",
        "capacity = 10\n6 7\n5 5\n4 5",
        ";Kapacita batohu:;10\n\n;věc;hmotnost;cena\n;a;6;7\n;b;5;5\n;c;4;5",
        "weight,value,value/weight\n6,7,1.17\n5,5,1\n4,5,1.25\nMaximalgewicht,10",
    ],
)
def test_the_capacity_is_found(text):
    items = read_items(text)
    assert (items.weights.tolist(), items.values.tolist()) == ([6, 5, 4], [7, 5, 5])
    assert items.capacity == 10


@pytest.mark.parametrize(
    "text",
    [
        "item,weight (g),value\na,6,7\nb,5,5\ncapacity (kg),1",
        "item,weight [g],value\na,6,7\nb,5,5\ncapacity,1 kg",
        "item,weight_g,value\na,6,7\nb,5,5\ncapacity,1,kg",
        "W = 10\nweight,value\n6,7\n5,5",
        "The bag takes 10 kg\nweight,value\n6,7\n5,5",
        "She can carry 10 kg at most.\nweight,value\n6,7\n5,5",
        "item,weight,value,room\na,6,7,10\nb,5,5,",
        "weight,value,capacity\n6,7,10\n5,5,12",
    ],
)
def test_a_capacity_in_doubt_is_a_question(text):
    with pytest.raises(Question, match="capacity="):
        read_items(text)
    assert read_items(text, 11).weights.tolist() == [6, 5]


def test_other_benchmark_layouts_are_a_question():
    with pytest.raises(Question, match="columns="):
        read_items("3\n10\n7 6\n5 5\n5 4")
    with pytest.raises(Question, match="header="):
        read_items("10 3\n7 6\n5 5\n5 4")
    items = read_items("10 3\n7 6\n5 5\n5 4", choices=Choices(header=1))
    assert (items.capacity, items.weights.tolist()) == (10, [6, 5, 4])
    assert len(read_items("3 10\n7 6\n5 5\n5 4", choices=Choices(header=0)).names) == 4
    # A first weight may equal the number of the other items by chance.
    assert len(read_items("3 10\n7 6\n5 5\n5 4\ncapacity 9").names) == 4
    assert len(read_items("3 4\n2 3\n4 5\n5 6").names) == 4
