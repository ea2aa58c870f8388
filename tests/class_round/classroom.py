"""A teacher's round, and students who send it what their page would."""

import json
import secrets

from toolswitch_core import Instance
from toolswitch_core.exhibits.class_round.student_view import answer
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.studies.class_round import teacher

SIZES, REQUESTS, CAPACITY = [1, 2, 1, 2, 1], [0, 1, 2, 3, 0, 4, 1, 2, 0, 3, 4, 1], 4


class Room:
    def __init__(self, requests=REQUESTS, sizes=SIZES, capacity=CAPACITY, **options):
        policies = options.pop("policies", ("wbd", "naive"))
        data = OwnData(Instance(sizes, requests), "test")
        game = Scenario(capacity=capacity, policies=policies, data=data)
        self.key = teacher.start_round(game, "A test", **options)
        self.code, self.game = self.round.code, self.round.game

    @property
    def round(self):
        return teacher.rounds_of([self.key])[self.key]

    @property
    def players(self):
        return tuple(teacher.players_of(self.key))

    def join(self, name):
        student = Student(self.code)
        student.send("join", name=name)
        return student


class Student:
    def __init__(self, code):
        self.code, self.key, self.view = code, secrets.token_hex(24), {}

    def send(self, do, **more):
        message = {"do": do, "code": self.code, "key": self.key, "turn": self.view.get("turn", 0)}
        self.view = json.loads(json.dumps(answer(json.dumps(message | more))))
        return self.view

    @property
    def removable(self):
        return self.view["board"]["removable"]

    def play(self, choose=min, moves=1000):
        for _ in range(moves):
            if not self.removable:
                break
            assert "problem" not in self.send("remove", tool=choose(self.removable))
        return self
