<script>
$effect(() => {
  throw new Error("No size");
});
</script>

<p>Brittle</p>
