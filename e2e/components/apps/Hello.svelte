<script>
export const listen = () => addEventListener("resize", () => {});
</script>

<p>Hello</p>
