"""A student who follows the sheet's words in exact fractions, and knows nothing of the engine."""

from fractions import Fraction

from tests import reference


class Student:
    """Works one variant of `toolswitch exercise --json`. `rows` is the filled-in table."""

    def __init__(self, policy, variant):
        self.policy, self.variant, self.sizes = policy, variant, variant["sizes"]
        self.jobs = [[job] if isinstance(job, str) else job for job in variant["requests"]]
        self.queue = list(variant["loaded"])  # in the order of loading
        self.by_use = list(variant["loaded"])
        self.counts, self.marked, self.hand = dict.fromkeys(self.queue, 0), set(), None
        self.cost, self.choices, self.ties, self.rows = 0, 0, 0, []
        for period, job in enumerate(self.jobs, 1):
            self.serve(period, job)

    def slots(self, tools):
        return sum(self.sizes[tool] for tool in tools)

    def serve(self, period, job):
        resident, new, gone = self.variant["resident"], [], []
        job = [tool for tool in job if tool not in resident]
        for tool in [tool for tool in job if tool not in self.queue]:
            new.append(tool)
            need = self.slots([*resident, *self.queue, *new]) - self.variant["capacity"]
            if need > 0:
                gone += self.make_room(period, job, need)
        self.queue += new
        self.by_use = [tool for tool in self.by_use if tool not in job] + job
        for tool in job:
            self.counts[tool] = 1 if tool in new else self.counts[tool] + 1
            if self.policy == "greedy-dual" or tool not in new:
                self.marked.add(tool)
        self.cost += 2 * self.slots(gone)
        self.rows.append(("miss" if new else "hit", set(gone), {*resident, *self.queue}, self.cost))

    def make_room(self, period, job, need):
        def removable():
            return [tool for tool in self.by_use if tool in self.queue and tool not in job]

        self.choices += any(self.slots(removable()) - self.sizes[t] >= need for t in removable())
        if "max_set" in self.variant:
            gone = self.best_set(period, removable(), need)
            self.queue = [tool for tool in self.queue if tool not in gone]
            return gone
        gone = []
        while self.slots(gone) < need:
            gone.append(self.next_tool(removable()))
            self.queue.remove(gone[-1])
        return gone

    def best_set(self, period, tools, need):
        if self.policy == "exp":
            rule = reference.exp(Fraction(str(self.variant["alpha"])), self.variant["length"])
        else:
            rule = getattr(reference, self.policy)
        distances = {tool: rule(self.jobs, tool, period) for tool in tools}
        sets = reference.feasible_sets(tools, self.sizes, need, self.variant["max_set"])
        scores = {each: reference.score(each, distances, self.sizes) for each in sets}
        best = max(scores.values())
        close = [each for each in sets if scores[each] > best * Fraction(99, 100)]
        figures = {tuple(sorted((self.sizes[t], distances[t]) for t in each)) for each in close}
        assert len(figures) == 1, "rounding could change the answer"
        self.ties += len(close) > 1
        return list(close[0])  # the tools are listed from the one unused for longest

    def next_tool(self, tools):
        if self.policy == "lru":
            return tools[0]
        if self.policy == "fifo":
            return min(tools, key=self.queue.index)
        if self.policy == "lfu":
            return min(tools, key=self.counts.get)
        if self.policy == "greedy-dual":
            if self.marked >= set(tools):
                self.marked.clear()
            return min((tool for tool in tools if tool not in self.marked), key=self.sizes.get)
        assert self.policy == "sieve"
        while True:
            tool = self.hand or self.queue[0]
            self.hand = [*self.queue, None][self.queue.index(tool) + 1]
            if tool in tools and tool not in self.marked:
                return tool
            self.marked.discard(tool)
